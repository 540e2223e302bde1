#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "index/classes.h"

namespace graphsieve {

/// A feature is something that a graph has at least as often as any pattern it contains.
/// Its key is a Shape in the top 4 bits, and below them the classes that the shape is made of.
/// Keys and count levels are stored: any change to them makes a new index scheme.
using FeatureKey = uint64_t;

/// A tree is its centre and up to four branches, in the order given here.
enum class Shape : uint8_t {
  /// A vertex of some class, or of any, with at least some degree.
  degree = 1,
  /// A vertex of one exact kind.
  kind = 2,
  edge = 3,
  /// Two branches of the centre.
  path2 = 4,
  star3 = 5,
  /// A branch of the centre; another; one that continues the second.
  path3 = 6,
  star4 = 7,
  /// A branch of the centre and its continuation, twice.
  path4 = 8,
  /// Two branches of the centre; a third; one that continues the third.
  fork = 9,
  /// A cycle, by a hash of its edges.
  cycle = 10,
  /// A cycle, by its length alone.
  any_cycle = 11,
  /// The graph was too dense or too large to list anything beyond its edges.
  capped = 12,
};

constexpr uint32_t kShapeShift = 60;
constexpr uint32_t kAnyClass = Classes::kVertexClasses;

constexpr FeatureKey key_of(Shape shape, uint64_t detail) {
  return static_cast<uint64_t>(shape) << kShapeShift | detail;
}
constexpr Shape shape_of(FeatureKey key) { return static_cast<Shape>(key >> kShapeShift); }
/// Whether capped graphs list features of this shape too.
constexpr bool is_basic(Shape shape) { return shape <= Shape::edge; }

constexpr FeatureKey degree_key(uint32_t vertex_class, uint32_t least_degree) {
  return key_of(Shape::degree, uint64_t{least_degree} << 16 | vertex_class);
}
constexpr uint32_t class_in_degree_key(FeatureKey key) { return key & UINT16_MAX; }

/// An arc with the vertex it leads to: edge class above, vertex class below.
using Branch = uint32_t;
using Branches = std::array<Branch, 4>;
constexpr uint32_t kBranchBits = Classes::kEdgeBits + Classes::kVertexBits;

constexpr Branch branch_of(uint32_t edge_class, uint32_t vertex_class) {
  return edge_class << Classes::kVertexBits | vertex_class;
}
constexpr uint32_t edge_class_of(Branch branch) { return branch >> Classes::kVertexBits; }
constexpr uint32_t vertex_class_of(Branch branch) { return branch % Classes::kVertexClasses; }

/// 0 for a shape that is no tree.
constexpr uint32_t branch_count(Shape shape) {
  if (shape < Shape::edge || shape > Shape::fork) return 0;
  constexpr std::array<uint32_t, 7> kCounts{1, 2, 3, 3, 4, 4, 4};
  return kCounts[static_cast<size_t>(shape) - static_cast<size_t>(Shape::edge)];
}
constexpr uint32_t centre_in_tree_key(FeatureKey key) { return key % Classes::kVertexClasses; }
constexpr Branch branch_in_tree_key(FeatureKey key, uint32_t number) {
  return (key >> (Classes::kVertexBits + number * kBranchBits)) % (1U << kBranchBits);
}

/// Equal just for trees that are the same class for class, however they were walked.
/// Unused branches must be 0.
[[gnu::always_inline]] inline FeatureKey tree_key(Shape shape, uint32_t centre, Branches branches,
                                                  const Classes& classes) {
  const auto pack = [shape](uint64_t middle, uint64_t a, uint64_t b, uint64_t c, uint64_t d) {
    const uint64_t all = a | b << kBranchBits | c << 2 * kBranchBits | d << 3 * kBranchBits;
    return key_of(shape, all << Classes::kVertexBits | middle);
  };
  const auto order = [](Branch& low, Branch& high) {
    const Branch least = std::min(low, high);
    high ^= low ^ least;
    low = least;
  };
  const auto turned = [&](Branch branch) {
    return branch_of(classes.reverse[edge_class_of(branch)], centre);
  };
  Branch a = branches[0];
  Branch b = branches[1];
  Branch c = branches[2];
  Branch d = branches[3];
  switch (shape) {
    case Shape::edge:
      return std::min(pack(centre, a, 0, 0, 0), pack(vertex_class_of(a), turned(a), 0, 0, 0));
    case Shape::path3:
      return std::min(pack(centre, a, b, c, 0), pack(vertex_class_of(b), c, turned(b), a, 0));
    case Shape::path4:
      return std::min(pack(centre, a, b, c, d), pack(centre, c, d, a, b));
    case Shape::star4:
      order(a, d);
      order(b, d);
      order(c, d);
      [[fallthrough]];
    case Shape::star3:
      order(a, c);
      order(b, c);
      [[fallthrough]];
    default:
      order(a, b);
      return pack(centre, a, b, c, d);
  }
}

/// Counts and degrees are indexed as "at least" each of these.
inline constexpr std::array<uint32_t, 22> kLevels{
    1, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48, 64, 128, 256, 1024, 16384};

/// How many levels `count` reaches.
inline uint32_t levels_reached(uint32_t count) {
  if (count <= 6) return count;
  return static_cast<uint32_t>(std::ranges::upper_bound(kLevels, count) - kLevels.begin());
}

}  // namespace graphsieve
