// A common subgraph has a feature no more often than either graph does, so summing the lesser count
// over labels bounds its vertices, and over labelled edges its edges. Degrees bound the edges
// again, as in the first screen of Raymond, Gardiner and Willett's RASCAL: each edge has two ends,
// and the ends at vertices of one label are the sum, over d, of such vertices with degree d or
// more.

#include "index/similarity_bounds.h"

#include <algorithm>
#include <map>

namespace graphsieve {
namespace {

using Lanes = uint16_t __attribute__((vector_size(16)));
constexpr size_t kLanes = 8;

// For each byte: all ones in the lanes of its bits.
const std::array<Lanes, 256>& lane_masks() {
  static const auto kMasks = [] {
    std::array<Lanes, 256> masks{};
    for (size_t byte = 0; byte < masks.size(); ++byte) {
      for (size_t bit = 0; bit < kLanes; ++bit) masks[byte][bit] = (byte >> bit & 1) * UINT16_MAX;
    }
    return masks;
  }();
  return kMasks;
}

// For each graph of a range: the sum, over features, of the lesser of its count and the query's.
class SharedCounts {
 public:
  SharedCounts(const SegmentIndex& index, uint32_t begin, uint32_t end, Interrupt& interrupt)
      : index_(index),
        begin_(begin),
        end_(end),
        interrupt_(interrupt),
        sums_((end - begin + kLanes - 1) / kLanes) {}

  // A graph that reaches a level may have any count short of the next level.
  void add(FeatureKey key, uint32_t query_count) {
    const std::span<const PostingList> levels = index_.levels(key);
    for (size_t i = 0; i < levels.size() && kLevels[i] <= query_count; ++i) {
      const uint32_t next = i + 1 < kLevels.size() ? kLevels[i + 1] : UINT32_MAX;
      add(levels[i], static_cast<uint16_t>(std::min(query_count + 1, next) - kLevels[i]));
    }
  }

  std::vector<uint16_t> sums() const {
    std::vector<uint16_t> sums(end_ - begin_);
    for (size_t i = 0; i < sums.size(); ++i) sums[i] = sums_[i / kLanes][i % kLanes];
    return sums;
  }

 private:
  void add(const PostingList& list, uint16_t amount) {
    interrupt_.tick(sums_.size() / 4);
    if (list.has_bits()) {
      const auto* bytes = reinterpret_cast<const uint8_t*>(list.bits()) + begin_ / kLanes;
      const std::array<Lanes, 256>& masks = lane_masks();
      for (Lanes& sum : sums_) sum += masks[*bytes++] & amount;
      return;
    }
    const std::span<const uint16_t> positions = list.positions();
    for (auto at = std::lower_bound(positions.begin(), positions.end(), begin_);
         at != positions.end() && *at < end_; ++at) {
      sums_[(*at - begin_) / kLanes][*at % kLanes] += amount;
    }
  }

  const SegmentIndex& index_;
  const uint32_t begin_;
  const uint32_t end_;
  Interrupt& interrupt_;
  std::vector<Lanes> sums_;
};

}  // namespace

std::vector<uint16_t> bound_common_vertices(const SegmentIndex& index, const ClassGraph& query,
                                            uint32_t begin, uint32_t end, Interrupt& interrupt) {
  std::map<uint32_t, uint32_t> counts;
  for (const uint32_t vertex_class : query.vertex_classes) ++counts[vertex_class];
  counts.erase(kNoClass);
  SharedCounts vertices(index, begin, end, interrupt);
  for (const auto& [vertex_class, count] : counts) vertices.add(degree_key(vertex_class, 0), count);
  return vertices.sums();
}

std::vector<uint16_t> bound_common_edges(const SegmentIndex& index, const ClassGraph& query,
                                         uint32_t begin, uint32_t end, Interrupt& interrupt) {
  std::map<FeatureKey, uint32_t> edge_counts;
  // By class and d: the vertices with d edges or more.
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> degree_counts;
  std::vector<uint32_t> degrees(query.vertex_classes.size());
  for (const Edge& edge : query.edges) {
    const Branch branch = branch_of(edge.tag, query.vertex_classes[edge.target]);
    ++edge_counts[tree_key(Shape::edge, query.vertex_classes[edge.source], {branch},
                           index.classes())];
    for (const uint32_t vertex : {edge.source, edge.target}) {
      ++degree_counts[{query.vertex_classes[vertex], ++degrees[vertex]}];
    }
  }

  SharedCounts edges(index, begin, end, interrupt);
  for (const auto& [key, count] : edge_counts) edges.add(key, count);
  SharedCounts ends(index, begin, end, interrupt);
  for (const auto& [group, count] : degree_counts) {
    ends.add(degree_key(group.first, kLevels[levels_reached(group.second) - 1]), count);
  }
  std::vector<uint16_t> bounds = edges.sums();
  std::ranges::transform(
      bounds, ends.sums(), bounds.begin(),
      [](uint16_t bound, uint16_t end_count) { return std::min<uint16_t>(bound, end_count / 2); });
  return bounds;
}

}  // namespace graphsieve
