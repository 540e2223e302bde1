#include "match/subgraph/peeled_graph.h"

#include <algorithm>
#include <numeric>

#include "match/subgraph/work_sharing.h"

namespace graphsieve {
namespace {

constexpr size_t kPrefetchDistance = 4;

// The part of a graph that has the wanted kinds.
class KeptPart {
 public:
  KeptPart(const SimpleGraph& graph, const CompiledPattern& pattern)
      : graph_(graph),
        vertex_kinds_(pattern.vertex_kinds(0)),
        edge_kinds_(pattern.arc_kinds(0)),
        is_whole_(count_bits(vertex_kinds_) == pattern.graph_kinds().vertices.size() &&
                  count_bits(edge_kinds_) == pattern.graph_kinds().edges.size()) {}

  template <typename Visit>
  void for_each_neighbour(uint32_t vertex, Interrupt& interrupt, Visit visit) {
    interrupt.tick(1 + graph_.degree(vertex));
    if (is_whole_) {
      for (const uint32_t next : graph_.neighbours(vertex)) visit(next);
      return;
    }
    if (!has_bit(vertex_kinds_, graph_.vertex_kinds[vertex])) return;
    for (uint32_t arc = graph_.offsets[vertex]; arc < graph_.offsets[vertex + 1]; ++arc) {
      if (!has_bit(vertex_kinds_, graph_.vertex_kinds[graph_.arc_targets[arc]])) continue;
      if (has_bit(edge_kinds_, graph_.arc_kinds[arc])) {
        visit(graph_.arc_targets[arc]);
      } else if (is_induced) {
        is_induced = false;
      }
    }
  }

  uint32_t degree(uint32_t vertex, Interrupt& interrupt) {
    if (is_whole_) return graph_.degree(vertex);
    uint32_t degree = 0;
    for_each_neighbour(vertex, interrupt, [&](uint32_t) { ++degree; });
    return degree;
  }

  // Takes off every vertex that has at most 0 neighbours left, then 1, and so on.
  std::vector<uint32_t> peel(std::vector<uint32_t> degrees, Interrupt& interrupt) {
    std::vector<uint32_t> left(degrees.size());
    std::iota(left.begin(), left.end(), 0);
    std::vector<uint32_t> order(degrees.size() + 1);
    size_t end = 0;
    for (uint32_t most = 0, next = 0; !left.empty(); ++most) {
      std::erase_if(left, [&](uint32_t vertex) {
        interrupt.tick();
        if (degrees[vertex] == most) order[end++] = vertex;
        return degrees[vertex] <= most;
      });
      for (; next < end; ++next) {
        const uint32_t soon = order[std::min(next + kPrefetchDistance, end - 1)];
        __builtin_prefetch(graph_.neighbours(soon).data());
        for_each_neighbour(order[next], interrupt, [&](uint32_t neighbour) {
          order[end] = neighbour;
          end += degrees[neighbour]-- == most + 1 ? 1 : 0;
        });
      }
    }
    order.pop_back();
    return order;
  }

  // Settled once every degree has been asked for.
  bool is_induced = true;

 private:
  const SimpleGraph& graph_;
  BitRow vertex_kinds_;
  BitRow edge_kinds_;
  bool is_whole_;
};

}  // namespace

PeeledGraph::PeeledGraph(const SimpleGraph& graph, const MatchTask& task, Interrupt& interrupt)
    : offsets_(graph.vertex_count() + 1), middles_(graph.vertex_count()) {
  const uint32_t size = graph.vertex_count();
  KeptPart part(graph, task.pattern);
  std::vector<uint32_t> degrees(size);
  for (uint32_t vertex = 0; vertex < size; ++vertex)
    degrees[vertex] = part.degree(vertex, interrupt);
  is_induced_ = part.is_induced;
  const std::vector<uint32_t> order = part.peel(degrees, interrupt);
  std::vector<uint32_t> ranks(size);
  for (uint32_t rank = 0; rank < size; ++rank) {
    interrupt.tick();
    ranks[order[rank]] = rank;
    offsets_[rank + 1] = offsets_[rank] + degrees[order[rank]];
  }

  targets_ = std::make_unique_for_overwrite<uint32_t[]>(offsets_.back());  // NOLINT(*-c-arrays)
  visit_shared(task.crew, interrupt, size, [&](Interrupt& own) {
    return [&](uint32_t rank) {
      __builtin_prefetch(
          graph.neighbours(order[std::min<size_t>(rank + kPrefetchDistance, size - 1)]).data());
      uint32_t low = offsets_[rank];
      uint32_t high = offsets_[rank + 1];
      // Writing to both ends spares a branch that nobody could predict.
      part.for_each_neighbour(order[rank], own, [&](uint32_t neighbour) {
        const uint32_t next = ranks[neighbour];
        targets_[low] = targets_[high - 1] = next;
        low += next < rank ? 1 : 0;
        high -= next < rank ? 0 : 1;
      });
      middles_[rank] = low;
    };
  });
}

}  // namespace graphsieve
