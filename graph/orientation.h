#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace graphsieve {

/// The attribute, 0 or 1, with which a vertex or edge of a graph tells its orientation in terms of
/// vertex positions. Stored: its name and meanings never change.
inline constexpr const char* kParity = "parity";

/// Something that a pattern asks of the way its image lies in space. It holds for an image that
/// has no parity; a predicate can demand one.
struct Orientation {
  enum class Kind : uint8_t {
    /// `vertices` is a centre and its neighbours. `parity` says that, seen from the first
    /// neighbour,
    /// the others run clockwise; any that are not listed come last. A graph's vertex says the same
    /// of its neighbours in order of position.
    centre,
    /// `vertices` is an edge's two ends, then a further neighbour of each. `parity` says that those
    /// two lie on one side. A graph's edge says the same of the lowest further neighbours.
    sides,
    /// `vertices` is an edge's two ends. `parity` says that it points from the first to the second.
    /// A graph's edge says the same of its ends in order of position.
    arrow,
  };

  Kind kind = Kind::centre;
  std::vector<uint32_t> vertices;
  bool parity = false;
  bool operator==(const Orientation&) const = default;
};

/// Whether sorting the positions takes an odd number of swaps.
inline bool is_odd_order(std::span<const uint32_t> positions) {
  bool is_odd = false;
  for (size_t later = 1; later < positions.size(); ++later) {
    for (size_t i = 0; i < later; ++i) is_odd ^= positions[i] > positions[later];
  }
  return is_odd;
}

}  // namespace graphsieve
