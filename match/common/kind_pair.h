#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "graph/kinds.h"
#include "match/common/labelled_graph.h"

namespace graphsieve {

/// One graph of a KindPair.
struct KindGraph {
  SimpleGraphBuffer arcs;
  /// Row by row: the kind of the arc between two vertices, or kNone.
  std::vector<uint32_t> matrix;

  uint32_t size() const { return static_cast<uint32_t>(arcs.vertex_kinds.size()); }
  uint32_t kind(uint32_t vertex) const { return arcs.vertex_kinds[vertex]; }
  const uint32_t* row(uint32_t vertex) const { return matrix.data() + size_t{vertex} * size(); }
};

/// A query and a graph as simple graphs with the same kinds. A mapping between them is an induced
/// common subgraph just when it keeps the kind of every vertex and of every pair of vertices.
struct KindPair {
  KindPair(const LabelledQuery& query, const LabelledGraph& graph, Interrupt& interrupt);

  /// The query, then the graph.
  std::array<KindGraph, 2> sides;
  Kinds kinds;
  /// How many pairs of vertices, one from each side, have the same kind.
  uint64_t like_pairs = 0;
  /// The most vertices that kinds alone allow.
  uint32_t bound = 0;
};

}  // namespace graphsieve
