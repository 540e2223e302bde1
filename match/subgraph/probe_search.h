#pragma once

#include <cstdint>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// Backtracks over a graph's own neighbour lists. It prepares nothing but an order, so it settles
/// an easy question about a large graph before another search is ready. Its arguments must outlive
/// it.
class ProbeSearch {
 public:
  ProbeSearch(const MatchTask& task, Interrupt& interrupt) : task_(task), interrupt_(interrupt) {}

  /// `graph` is the adjacency arrays of `packed`. Returns false if it has looked at `patience`
  /// vertices and not finished, which for a task that wants one mapping means it has found none.
  bool search(PackedGraph packed, const SimpleGraph& graph, Tally& tally,
              uint64_t patience = UINT64_MAX);
  const PlanNote& note() const { return note_; }

 private:
  const MatchTask& task_;
  Interrupt& interrupt_;
  PlanNote note_{"probe"};
};

}  // namespace graphsieve
