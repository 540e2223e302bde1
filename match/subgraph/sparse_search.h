#pragma once

#include "match/subgraph/candidate_sets.h"
#include "match/subgraph/plan.h"

namespace graphsieve {

/// The strategy for large sparse graphs, in memory linear in the graph: formulas for a motif, else
/// candidate sets, a plan of the graph's own and the backjumping search. Its arguments must outlive
/// it.
class SparseSearch {
 public:
  SparseSearch(const MatchTask& task, Interrupt& interrupt);

  /// Whether the task is to count a motif, which formulas do.
  bool is_motif() const { return is_motif_; }

  /// `graph` is the adjacency arrays of `packed`.
  void search(PackedGraph packed, const SimpleGraph& graph, Tally& tally);
  const PlanNote& note() const { return note_; }

 private:
  void search_by(const Plan& plan, uint64_t trial_nodes, PackedGraph packed,
                 const SimpleGraph& graph, Tally& tally);

  const MatchTask& task_;
  Interrupt& interrupt_;
  bool is_motif_;
  CandidateSets sets_;
  PlanNote note_;
};

}  // namespace graphsieve
