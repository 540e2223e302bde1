#pragma once

#include <cstdint>
#include <vector>

#include "match/common/bits.h"
#include "match/common/edge_types.h"

namespace graphsieve {

/// One graph of an edge search, as sets of edges, with the vertices that are mapped so far.
/// It has only edges of the query's types, numbered in the order they were added.
template <size_t kWords>
struct EdgeSide {
  using Set = Bits<kWords>;

  struct Vertex {
    Set edges;
    /// Empty in an undirected graph.
    Set outgoing;
    uint32_t image = kNone;
  };

  /// An edge's `tag` is its type.
  std::array<Edge, 64 * kWords> edges;
  uint32_t edge_count = 0;
  std::vector<Vertex> vertices;
  std::vector<Set> of_type;
  Set all;
  Set loops;
  /// The edges with a mapped end.
  Set touched;

  void reset(uint32_t vertex_count, uint32_t type_count) {
    vertices.assign(vertex_count, {});
    of_type.assign(type_count, {});
    edge_count = 0;
    all = loops = touched = {};
  }

  /// An undirected edge gets its lower label at its source, so that edges of a type lie alike.
  void add(const LabelledGraph& graph, Edge edge, uint32_t type, bool directed) {
    const bool turns =
        !directed && graph.vertex_labels[edge.source] > graph.vertex_labels[edge.target];
    const Set added = Set::of(edge_count);
    edges[edge_count++] = {turns ? edge.target : edge.source, turns ? edge.source : edge.target,
                           type};
    vertices[edge.source].edges |= added;
    vertices[edge.target].edges |= added;
    if (directed) vertices[edge.source].outgoing |= added;
    if (edge.source == edge.target) loops |= added;
    of_type[type] |= added;
    all |= added;
  }

  /// The edges at `vertex` of one type and direction.
  Set like(uint32_t vertex, uint32_t type, bool outgoing) const {
    const Vertex& at = vertices[vertex];
    return (outgoing ? at.outgoing : at.edges - at.outgoing) & of_type[type];
  }

  /// The edge and those just like it between the same ends.
  Set parallels(uint32_t edge) const {
    const Edge& ends = edges[edge];
    return like(ends.source, ends.tag, vertices[ends.source].outgoing.has(edge)) &
           vertices[ends.target].edges;
  }

  uint32_t other_end(uint32_t edge, uint32_t vertex) const {
    return edges[edge].source ^ edges[edge].target ^ vertex;
  }
  uint32_t mapped_end(uint32_t edge) const {
    return vertices[edges[edge].source].image != kNone ? edges[edge].source : edges[edge].target;
  }

  /// The edges at the far ends of `spokes`, which all meet at `hub`.
  Set beyond(uint32_t hub, Set spokes) const {
    Set found;
    while (spokes.any()) found |= vertices[other_end(spokes.pop(), hub)].edges;
    return found;
  }

  /// Adds to `reached` the edges of `within` that `from` leads to. Only edges of `through` lead on.
  void flood(Set from, const Set& through, const Set& within, Set& reached) const {
    from = (from & within) - reached;
    while (from.any()) {
      reached |= from;
      Set next;
      for (Set front = from & through; front.any();) {
        const Edge& edge = edges[front.pop()];
        next |= vertices[edge.source].edges | vertices[edge.target].edges;
      }
      from = (next & within) - reached;
    }
  }

  /// The connected piece of `within` that has `edge`.
  Set piece(uint32_t edge, const Set& within) const {
    Set reached;
    flood(Set::of(edge), within, within, reached);
    return reached;
  }

  bool is_on_cycle(uint32_t edge, Set within) const {
    if (loops.has(edge)) return true;
    within.remove(edge);
    Set reached;
    flood(vertices[edges[edge].source].edges, within, within, reached);
    return (reached & vertices[edges[edge].target].edges).any();
  }
};

}  // namespace graphsieve
