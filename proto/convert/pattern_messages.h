#pragma once

// Reads a Pattern message in any of its forms. Whether it suits the graphs searched is for the
// caller to check. Each function refuses what is invalid.

#include <string>
#include <vector>

#include "graph/chem/query.h"
#include "graph/pattern_text.h"
#include "graphsieve/v1/graph.pb.h"

namespace graphsieve {

/// Whether it is SMILES, SMARTS or a molfile.
bool is_chemical(const v1::Pattern& message);

/// As something to seek in graphs that are `directed` or not.
Pattern read_pattern(const v1::Pattern& message, bool directed, const QueryOptions& options);

/// As a graph in its own right, to be compared with others.
Graph read_query_graph(const v1::Pattern& message, bool directed);

/// The names of its vertices. Empty if it has none, or is invalid.
std::vector<std::string> variables_of(const v1::Pattern& message);

}  // namespace graphsieve
