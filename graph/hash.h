#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>

namespace graphsieve {

/// Scrambles 64 bits (the SplitMix64 finaliser). Stored index keys depend on it: never change it.
constexpr uint64_t mix(uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/// A hash that is the same in every release, so it may be stored. Not for secrets.
inline uint64_t stable_hash(std::string_view bytes, uint64_t seed) {
  uint64_t hash = mix(seed + bytes.size() + 1);
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, sizeof(uint64_t));
    uint64_t word = 0;
    std::memcpy(&word, piece.data(), piece.size());
    hash = mix(hash ^ word) + 1;
    bytes.remove_prefix(piece.size());
  }
  return hash;
}

}  // namespace graphsieve
