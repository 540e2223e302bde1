#pragma once

// The meaning of a common subgraph, stated on graphs as users give them and with no cleverness.

#include <string>

#include "graph/graph.h"
#include "match/common/common_subgraph.h"

namespace graphsieve::testing {

struct CommonCase {
  Graph query;
  Graph graph;
  bool directed = false;
  bool tells_rings = false;
  CommonMeaning meaning;
};

/// What is wrong with a result, or nothing. It does no search.
std::string fault_in(const CommonSubgraph& result, const CommonCase& of);

/// The largest size, by trying every partial mapping.
uint32_t brute_force_common_size(const CommonCase& of);

/// Gives each edge the attribute "ring": whether it lies on a cycle.
Graph with_ring_marks(const Graph& graph);

}  // namespace graphsieve::testing
