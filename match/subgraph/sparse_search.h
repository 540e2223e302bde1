#pragma once

#include "match/subgraph/candidate_sets.h"
#include "match/subgraph/plan.h"

namespace graphsieve {

/// The strategy for large sparse graphs, in memory linear in the graph: formulas for a motif, else
/// candidate sets, a plan of the graph's own and the backjumping search. Its arguments must outlive
/// it.
class SparseSearch {
 public:
  SparseSearch(const MatchTask& task, Interrupt& interrupt)
      : task_(task), interrupt_(interrupt), sets_(task.pattern, interrupt) {}

  /// `graph` is the adjacency arrays of `packed`.
  void search(PackedGraph packed, const SimpleGraph& graph, Tally& tally);
  const PlanNote& note() const { return note_; }

 private:
  void search_by(const Plan& plan, uint64_t trial_nodes, PackedGraph packed,
                 const SimpleGraph& graph, Tally& tally);

  const MatchTask& task_;
  Interrupt& interrupt_;
  CandidateSets sets_;
  PlanNote note_;
};

}  // namespace graphsieve
