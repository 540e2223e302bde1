#pragma once

#include <functional>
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

/// The steps by which the index discards graphs, in order.
enum class FilterStep : uint8_t {
  /// Some vertex or edge of the pattern has no image in the whole segment.
  labels,
  /// Counts of degrees, trees and cycles.
  features,
  /// Trees that may be one of several features.
  alternatives,
  kinds,
  /// What guards are anchored to.
  anchors,
};
inline constexpr size_t kFilterSteps = static_cast<size_t>(FilterStep::anchors) + 1;

/// Is shown the graphs that each step leaves. It may be empty.
using FilterTrace = std::function<void(FilterStep, const GraphSet&)>;

/// Graphs of the segment that may contain `pattern`: never fewer than those that do.
/// Safe to call from many threads.
Candidates candidates(const SegmentIndex& index, const CompiledPattern& pattern,
                      Interrupt& interrupt, const FilterTrace& trace = {});

/// The same for a whole pattern: a graph must also hold what its guards are anchored to.
Candidates candidates(const SegmentIndex& index, const BoundPattern& pattern, Interrupt& interrupt,
                      const FilterTrace& trace = {});

}  // namespace graphsieve
