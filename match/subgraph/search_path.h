#pragma once

#include <cstdint>
#include <vector>

#include "graph/bit_matrix.h"
#include "match/subgraph/work_sharing.h"

namespace graphsieve {

/// Where a search over bit rows stands at one level.
struct PathLevel {
  uint32_t vertex;
  /// The image being tried. kNone at the deepest level, which is between two.
  uint32_t image;
  std::vector<uint64_t> untried;
};

/// What is left of a search, from its root down. With no level, all of it.
using SearchPath = std::vector<PathLevel>;

/// How a stretch of searching ended.
enum class Progress : uint8_t {
  paused,
  /// Nothing is left of the path, or the collector wants no more.
  ended,
};

inline SearchPath path_to(const Subtree& subtree, size_t words) {
  SearchPath path;
  for (size_t level = 0; level < subtree.vertices.size(); ++level) {
    const uint32_t image = level < subtree.images.size() ? subtree.images[level] : kNone;
    path.push_back({subtree.vertices[level], image, std::vector<uint64_t>(words)});
  }
  for (const uint32_t image : subtree.choices) set_bit(path.back().untried, image);
  return path;
}

/// Takes the higher half of `images`, rounded up, out of it.
inline std::vector<uint32_t> take_higher_half(MutableBitRow images) {
  std::vector<uint32_t> taken;
  for_each_bit(images, [&](uint32_t image) { taken.push_back(image); });
  taken.erase(taken.begin(), taken.begin() + static_cast<ptrdiff_t>(taken.size() / 2));
  for (const uint32_t image : taken) clear_bit(images, image);
  return taken;
}

}  // namespace graphsieve
