// Sections 1.1 to 1.3 of Rapavá's thesis (see bounded_expansion.cc). A directed graph is held as
// the predecessors of each vertex.

#include "match/subgraph/centred_colouring.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/error.h"
#include "match/subgraph/colour_sets.h"

namespace graphsieve {
namespace {

constexpr size_t kMostAugmentedArcs = size_t{1} << 26;

// Builds lists without repeats, and without a vertex in its own.
class ListBuilder {
 public:
  ListBuilder(uint32_t vertices, Interrupt& interrupt)
      : interrupt_(interrupt), last_list_(vertices, kNone) {}

  void keep_out(std::span<const uint32_t> vertices) {
    interrupt_.tick(1 + vertices.size());
    for (const uint32_t vertex : vertices) last_list_[vertex] = lists_.size();
  }
  void add(std::span<const uint32_t> vertices) {
    interrupt_.tick(1 + vertices.size());
    const uint32_t list = lists_.size();
    for (const uint32_t vertex : vertices) {
      if (std::exchange(last_list_[vertex], list) != list && vertex != list) lists_.add(vertex);
    }
  }
  void end_list() {
    lists_.end_list();
    if (lists_.total_length() > kMostAugmentedArcs) {
      refuse(
          "bounded-expansion would augment this graph to more than {} arcs; use --algorithm auto",
          kMostAugmentedArcs);
    }
  }
  VertexLists finish() { return std::move(lists_); }

 private:
  Interrupt& interrupt_;
  VertexLists lists_;
  std::vector<uint32_t> last_list_;
};

VertexLists united(const VertexLists& a, const VertexLists& b, Interrupt& interrupt) {
  ListBuilder both(a.size(), interrupt);
  for (uint32_t vertex = 0; vertex < a.size(); ++vertex) {
    both.add(a[vertex]);
    both.add(b[vertex]);
    both.end_list();
  }
  return both.finish();
}

// The order in which the vertices go if one of the lowest degree is always removed.
std::vector<uint32_t> removal_order(const VertexLists& neighbours, Interrupt& interrupt) {
  // A vertex is filed again whenever its degree falls; the entries left behind are skipped.
  std::vector<std::vector<uint32_t>> by_degree(1);
  std::vector<uint32_t> degrees(neighbours.size());
  for (uint32_t vertex = 0; vertex < neighbours.size(); ++vertex) {
    interrupt.tick(2);
    degrees[vertex] = neighbours[vertex].size();
    if (degrees[vertex] >= by_degree.size()) by_degree.resize(degrees[vertex] + 1);
    by_degree[degrees[vertex]].push_back(vertex);
  }
  std::vector<uint32_t> order;
  for (uint32_t lowest = 0; order.size() < neighbours.size();) {
    while (by_degree[lowest].empty()) ++lowest;
    const uint32_t vertex = by_degree[lowest].back();
    by_degree[lowest].pop_back();
    interrupt.tick();
    if (degrees[vertex] != lowest) continue;
    degrees[vertex] = kNone;
    order.push_back(vertex);
    interrupt.tick(2 * neighbours[vertex].size());
    for (const uint32_t next : neighbours[vertex]) {
      if (degrees[next] != kNone) by_degree[--degrees[next]].push_back(next);
    }
    if (lowest > 0) --lowest;
  }
  return order;
}

// Each edge points to the end that is removed first, which keeps every in-degree low.
VertexLists low_in_degree_orientation(const VertexLists& neighbours, Interrupt& interrupt) {
  const std::vector<uint32_t> order = removal_order(neighbours, interrupt);
  std::vector<uint32_t> ranks(order.size());
  for (uint32_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
  VertexLists predecessors;
  for (uint32_t vertex = 0; vertex < order.size(); ++vertex) {
    interrupt.tick(1 + neighbours[vertex].size());
    for (const uint32_t next : neighbours[vertex]) {
      if (ranks[next] > ranks[vertex]) predecessors.add(next);
    }
    predecessors.end_list();
  }
  return predecessors;
}

// x > z > y gives the transitive arc x > y. x > z < y gives a fraternal edge between x and y, and
// those are oriented as a graph of their own.
VertexLists augmentation(const VertexLists& predecessors, Interrupt& interrupt) {
  const uint32_t size = predecessors.size();
  ListBuilder closing(size, interrupt);
  for (uint32_t y = 0; y < size; ++y) {
    closing.add(predecessors[y]);
    for (const uint32_t z : predecessors[y]) closing.add(predecessors[z]);
    closing.end_list();
  }
  const VertexLists transitive = closing.finish();

  const VertexLists successors = predecessors.transposed(interrupt);
  const VertexLists transitive_successors = transitive.transposed(interrupt);
  ListBuilder fraternal(size, interrupt);
  for (uint32_t x = 0; x < size; ++x) {
    fraternal.keep_out(transitive[x]);
    fraternal.keep_out(transitive_successors[x]);
    for (const uint32_t z : successors[x]) fraternal.add(predecessors[z]);
    fraternal.end_list();
  }
  return united(transitive, low_in_degree_orientation(fraternal.finish(), interrupt), interrupt);
}

void colour_greedily(const VertexLists& neighbours, CentredColouring& colouring,
                     Interrupt& interrupt) {
  std::vector<uint32_t> order = removal_order(neighbours, interrupt);
  std::ranges::reverse(order);
  colouring.colours.assign(order.size(), kNone);
  // By colour: the last vertex that had it beside it.
  std::vector<uint32_t> barred_for;
  for (const uint32_t vertex : order) {
    interrupt.tick(1 + neighbours[vertex].size());
    for (const uint32_t next : neighbours[vertex]) {
      if (colouring.colours[next] != kNone) barred_for[colouring.colours[next]] = vertex;
    }
    uint32_t colour = 0;
    while (colour < barred_for.size() && barred_for[colour] == vertex) ++colour;
    if (colour == barred_for.size()) barred_for.push_back(kNone);
    colouring.colours[vertex] = colour;
  }
  colouring.count = barred_for.size();
}

// A colour that is alone in a component is alone in each subgraph of it with the same colours, so
// the components are enough to check. One that is alone in the whole graph spoils none.
bool is_centred(const SimpleGraph& graph, const CentredColouring& colouring, uint32_t p,
                Interrupt& interrupt) {
  std::vector<uint32_t> uses(colouring.count);
  for (const uint32_t colour : colouring.colours) ++uses[colour];
  std::vector<uint32_t> repeated = colouring.colours;
  for (uint32_t& colour : repeated) {
    if (uses[colour] == 1) colour = kNone;
  }
  ColourSets sets(graph, std::move(repeated), colouring.count, interrupt);
  return sets.for_each_component(p - 1, [&](auto colours, auto vertices) {
    if (vertices.size() < 2 * colours.size()) return true;
    interrupt.tick(vertices.size());
    for (const uint32_t colour : colours) uses[colour] = 0;
    for (const uint32_t vertex : vertices) ++uses[sets.colour(vertex)];
    return std::ranges::any_of(colours, [&](uint32_t colour) { return uses[colour] == 1; });
  });
}

}  // namespace

CentredColouring centred_colouring(const SimpleGraph& graph, uint32_t p, uint32_t max_colours,
                                   Interrupt& interrupt) {
  VertexLists neighbours;
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    interrupt.tick(1 + graph.degree(vertex));
    neighbours.add(graph.neighbours(vertex));
    neighbours.end_list();
  }
  VertexLists predecessors = low_in_degree_orientation(neighbours, interrupt);
  // Theorem 4 bounds the rounds.
  for (CentredColouring colouring;; ++colouring.rounds) {
    colour_greedily(neighbours, colouring, interrupt);
    if (colouring.count > max_colours) {
      refuse(
          "bounded-expansion needs {} colours or more for a graph of {} vertices, and its limit "
          "is {}; use --algorithm auto",
          colouring.count, graph.vertex_count(), max_colours);
    }
    if (is_centred(graph, colouring, p, interrupt)) return colouring;
    predecessors = augmentation(predecessors, interrupt);
    neighbours = united(predecessors, predecessors.transposed(interrupt), interrupt);
  }
}

}  // namespace graphsieve
