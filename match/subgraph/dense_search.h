#pragma once

#include <cstdint>

#include "match/subgraph/dense_model.h"

namespace graphsieve {

/// How a DenseSearch works. No setting changes an answer.
struct DenseSettings {
  /// No better than best_instruction_set().
  InstructionSet instructions = best_instruction_set();
  /// Scales how long the ordered walk may last before forward checking takes over.
  double patience = 1;
  /// Operations on words between two looks at the search.
  int64_t stretch = 1 << 14;
  /// How long a search goes on before it gives work to other threads: some milliseconds.
  int64_t work_alone = 1 << 24;
  /// Before the first restart.
  uint32_t failures_in_first_run = 100;
};

/// The strategy for dense or hard pairs: the graph as bit matrices, an ordered walk for as long as
/// that makes headway, then forward checking. Its arguments must outlive it.
class DenseSearch {
 public:
  DenseSearch(const MatchTask& task, Interrupt& interrupt, DenseSettings settings = {});

  /// Whether its matrices stay within 32 MB or the graph's own size, and its domains within 1 GB
  /// though every vertex had a choice.
  bool can_hold(PackedGraph graph) const;
  /// About how many operations it spends on a graph before the first node.
  uint64_t preparation(PackedGraph graph) const;

  /// `graph` is the adjacency arrays of `packed`, which it can hold.
  void search(PackedGraph packed, const SimpleGraph& graph, Tally& tally);
  const PlanNote& note() const { return note_; }

 private:
  uint64_t matrix_words(PackedGraph graph) const;

  const MatchTask& task_;
  Interrupt& interrupt_;
  DenseSettings settings_;
  ArcSlots slots_;
  PlanNote note_{"dense"};
};

}  // namespace graphsieve
