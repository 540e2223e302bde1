#pragma once

#include <optional>

#include "graph/bound_pattern.h"
#include "index/graph_set.h"
#include "index/segment_index.h"

namespace graphsieve {

struct Candidates {
  GraphSet graphs;
  /// Where the pattern is itself a feature: those of `graphs` that are known to contain it.
  std::optional<GraphSet> hits;
};

/// Graphs of the segment that may contain `pattern`: never fewer than those that do.
/// Safe to call from many threads.
Candidates candidates(const SegmentIndex& index, const CompiledPattern& pattern,
                      Interrupt& interrupt);

/// The same for a whole pattern: a graph must also hold what its guards are anchored to.
Candidates candidates(const SegmentIndex& index, const BoundPattern& pattern, Interrupt& interrupt);

}  // namespace graphsieve
