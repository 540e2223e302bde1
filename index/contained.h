#pragma once

#include "graph/compiled_pattern.h"
#include "index/graph_set.h"
#include "index/segment_index.h"

namespace graphsieve {

/// Graphs of the segment that may occur inside `query`: never fewer than those that do.
/// In `allowed`, the segment's kinds are the pattern kinds and the query's are the graph kinds.
/// Safe to call from many threads.
GraphSet contained_candidates(const SegmentIndex& index, const AllowedKinds& allowed,
                              const SimpleGraph& query, Interrupt& interrupt);

}  // namespace graphsieve
