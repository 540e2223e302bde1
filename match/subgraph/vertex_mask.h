#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace graphsieve {

/// A set of up to 64 × Words vertices, passed by value.
template <size_t Words>
struct VertexMask {
  std::array<uint64_t, Words> words;

  static VertexMask below(uint32_t limit) {
    VertexMask mask{};
    for (size_t i = 0; i < Words && limit > 64 * i; ++i) {
      mask.words[i] = limit >= 64 * (i + 1) ? ~uint64_t{0} : (uint64_t{1} << (limit % 64)) - 1;
    }
    return mask;
  }

  void add(uint32_t vertex) { words[Words == 1 ? 0 : vertex / 64] |= uint64_t{1} << (vertex % 64); }

  /// Removes and returns the lowest member of a set that is not empty.
  uint32_t pop() {
    size_t i = 0;
    while (i + 1 < Words && words[i] == 0) ++i;
    const auto vertex = static_cast<uint32_t>(64 * i + __builtin_ctzll(words[i]));
    words[i] &= words[i] - 1;
    return vertex;
  }

  bool empty() const {
    uint64_t any = 0;
    for (const uint64_t word : words) any |= word;
    return any == 0;
  }
  uint32_t size() const {
    uint32_t members = 0;
    for (const uint64_t word : words) members += std::popcount(word);
    return members;
  }

  VertexMask& operator&=(const VertexMask& other) {
    for (size_t i = 0; i < Words; ++i) words[i] &= other.words[i];
    return *this;
  }
  VertexMask& operator|=(const VertexMask& other) {
    for (size_t i = 0; i < Words; ++i) words[i] |= other.words[i];
    return *this;
  }
  VertexMask& operator-=(const VertexMask& other) {
    for (size_t i = 0; i < Words; ++i) words[i] &= ~other.words[i];
    return *this;
  }
};

}  // namespace graphsieve
