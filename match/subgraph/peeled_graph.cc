// The order comes from peeling off a vertex of least degree again and again, in linear time as in
// Batagelj and Zaveršnik, "An O(m) Algorithm for Cores Decomposition of Networks".

#include "match/subgraph/peeled_graph.h"

#include <algorithm>
#include <numeric>

namespace graphsieve {
namespace {

struct Ranking {
  std::vector<uint32_t> vertices;
  std::vector<uint32_t> ranks;
};

template <typename ForEachNeighbour>
Ranking peel(std::vector<uint32_t> degrees, ForEachNeighbour for_each_neighbour,
             Interrupt& interrupt) {
  const auto size = static_cast<uint32_t>(degrees.size());
  Ranking ranking{std::vector<uint32_t>(size), std::vector<uint32_t>(size)};
  std::vector<uint32_t> starts(size + 2);
  for (const uint32_t degree : degrees) ++starts[degree + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (uint32_t vertex = 0; vertex < size; ++vertex) {
    interrupt.tick();
    ranking.vertices[ranking.ranks[vertex] = starts[degrees[vertex] + 1]++] = vertex;
  }
  for (uint32_t rank = 0; rank < size; ++rank) {
    const uint32_t least = degrees[ranking.vertices[rank]];
    for_each_neighbour(ranking.vertices[rank], [&](uint32_t next) {
      if (degrees[next] <= least) return;
      const uint32_t front = starts[degrees[next]--]++;
      const uint32_t other = ranking.vertices[front];
      std::swap(ranking.vertices[front], ranking.vertices[ranking.ranks[next]]);
      std::swap(ranking.ranks[other], ranking.ranks[next]);
    });
  }
  return ranking;
}

}  // namespace

PeeledGraph::PeeledGraph(const SimpleGraph& graph, BitRow vertex_kinds, BitRow edge_kinds,
                         Interrupt& interrupt) {
  const uint32_t size = graph.vertex_count();
  const auto is_kept = [&](uint32_t kind) { return has_bit(vertex_kinds, kind); };
  const bool keeps_all = std::ranges::all_of(graph.vertex_kinds, is_kept);
  const auto for_each_neighbour = [&](uint32_t vertex, auto visit) {
    interrupt.tick(1 + graph.degree(vertex));
    if (!is_kept(graph.vertex_kinds[vertex])) return;
    for (uint32_t arc = graph.offsets[vertex]; arc < graph.offsets[vertex + 1]; ++arc) {
      if (!keeps_all && !is_kept(graph.vertex_kinds[graph.arc_targets[arc]])) continue;
      if (has_bit(edge_kinds, graph.arc_kinds[arc])) {
        visit(graph.arc_targets[arc]);
      } else {
        is_induced_ = false;
      }
    }
  };
  std::vector<uint32_t> degrees(size);
  for (uint32_t vertex = 0; vertex < size; ++vertex) {
    uint32_t degree = 0;
    for_each_neighbour(vertex, [&](uint32_t) { ++degree; });
    degrees[vertex] = degree;
  }
  const Ranking ranking = peel(degrees, for_each_neighbour, interrupt);

  offsets_.resize(size + 1);
  for (uint32_t rank = 0; rank < size; ++rank) {
    interrupt.tick();
    offsets_[rank + 1] = offsets_[rank] + degrees[ranking.vertices[rank]];
  }
  targets_.resize(offsets_.back());
  middles_.resize(size);
  std::vector<uint32_t> ends(offsets_);
  for (uint32_t rank = 0; rank < size; ++rank) {
    middles_[rank] = ends[rank];
    for_each_neighbour(ranking.vertices[rank],
                       [&](uint32_t next) { targets_[ends[ranking.ranks[next]]++] = rank; });
  }
}

}  // namespace graphsieve
