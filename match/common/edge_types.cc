#include "match/common/edge_types.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

namespace graphsieve {

EdgeTypes::EdgeTypes(const LabelledQuery& query)
    : directed_(query.is_directed()),
      label_count_(query.label_count()),
      slots_(std::bit_ceil(4 * query.graph().edges.size() + 2)),
      shift_(64 - std::countr_zero(slots_.size())) {
  for (const Edge& edge : query.graph().edges) {
    const uint64_t key = key_of(query.graph(), edge);
    Slot& slot = slots_[slot_of(key)];
    if (slot.type == kNone) slot = {key, count_++};
  }
}

std::vector<uint32_t> central_edges_first(const LabelledGraph& graph) {
  constexpr uint32_t kRoots = 16;
  const uint32_t vertices = graph.vertex_count();
  // Lists of arcs, linked; arc 2e leaves the source of edge e, and arc 2e + 1 its target.
  std::vector<uint32_t> first_arcs(vertices, kNone);
  std::vector<uint32_t> next_arcs(2 * graph.edges.size());
  const auto tail = [&](uint32_t arc) {
    return arc % 2 == 0 ? graph.edges[arc / 2].source : graph.edges[arc / 2].target;
  };
  for (uint32_t arc = 0; arc < next_arcs.size(); ++arc) {
    next_arcs[arc] = std::exchange(first_arcs[tail(arc)], arc);
  }

  std::vector<uint32_t> paths(graph.edges.size());
  std::vector<uint32_t> subtree_sizes;
  std::vector<uint32_t> tree_arcs;
  for (uint32_t root = 0; root < vertices; root += 1 + vertices / kRoots) {
    subtree_sizes.assign(vertices, 0);
    tree_arcs.clear();
    subtree_sizes[root] = 1;
    for (size_t done = 0; done <= tree_arcs.size(); ++done) {
      const uint32_t vertex = done == 0 ? root : tail(tree_arcs[done - 1] ^ 1);
      for (uint32_t arc = first_arcs[vertex]; arc != kNone; arc = next_arcs[arc]) {
        if (std::exchange(subtree_sizes[tail(arc ^ 1)], 1) == 0) tree_arcs.push_back(arc);
      }
    }
    for (auto arc = tree_arcs.rbegin(); arc != tree_arcs.rend(); ++arc) {
      paths[*arc / 2] += subtree_sizes[tail(*arc ^ 1)];
      subtree_sizes[tail(*arc)] += subtree_sizes[tail(*arc ^ 1)];
    }
  }
  std::vector<uint32_t> order(graph.edges.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](uint32_t a, uint32_t b) { return paths[a] > paths[b]; });
  return order;
}

}  // namespace graphsieve
