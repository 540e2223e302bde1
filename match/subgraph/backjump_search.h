#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/candidate_sets.h"
#include "match/subgraph/collector.h"

namespace graphsieve {

/// The search for large graphs and hard cases: a step's candidates are an intersection of sorted
/// neighbour lists, and a dead end jumps back to the latest step that had a part in it (Prosser,
/// "Hybrid Algorithms for the Constraint Satisfaction Problem"; known in graph matching as failing
/// sets). Memory is linear in the graph. Its arguments must outlive it.
class BackjumpSearch {
 public:
  BackjumpSearch(const MatchTask& task, Interrupt& interrupt)
      : task_(task), interrupt_(interrupt) {}

  void search(const SimpleGraph& graph, const CandidateSets& sets, const Plan& plan,
              Collector& collector, Tally& tally);

 private:
  struct Level {
    /// Its candidates are stack_[next] up to stack_[end].
    size_t next;
    size_t end;
    /// A mapping was found beneath it, so leaving it says nothing about earlier steps.
    bool fruitful;
  };

  void open(uint32_t step);
  void push_linked_candidates(uint32_t step, uint32_t lowest);
  void keep_neighbours(size_t begin, const Plan::Link& link);
  bool is_free(uint32_t step, uint32_t image);
  bool finish(uint32_t step, Collector& collector);
  uint32_t retreat(uint32_t step);
  void blame(uint32_t step, uint32_t culprit) {
    if (jumps_) set_bit(culprits_[step], culprit);
  }

  const MatchTask& task_;
  Interrupt& interrupt_;
  SimpleGraph graph_;
  const CandidateSets* sets_ = nullptr;
  const Plan* plan_ = nullptr;
  /// False for patterns so large that a bit for each pair of steps would be too many.
  bool jumps_ = false;
  /// By step: the earlier steps whose images have cost it a candidate.
  BitMatrix culprits_;
  std::vector<Level> levels_;
  std::vector<uint32_t> stack_;
  std::vector<uint32_t> images_;
  /// By graph vertex: the step mapped to it, or kNone.
  std::vector<uint32_t> owners_;
};

}  // namespace graphsieve
