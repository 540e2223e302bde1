#pragma once

#include <string>

#include "graph/graph.h"
#include "match/common/common_subgraph.h"

namespace graphsieve {

/// The common part of `molecule`, the query, as SMARTS that matches both molecules: atoms by
/// element, bonds by type and, with `tells_rings`, by whether they lie in a ring.
std::string smarts_of(const Graph& molecule, const CommonSubgraph& common, bool tells_rings);

}  // namespace graphsieve
