#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// The strategy for isomorphism: colour refinement, in memory linear in the graph. Its arguments
/// must outlive it.
class RefinementSearch {
 public:
  RefinementSearch(const MatchTask& task, Interrupt& interrupt)
      : task_(task), interrupt_(interrupt) {}

  /// Whether this is plain isomorphism: an induced mapping onto the whole graph, with no condition,
  /// and no two kinds of the pattern that allow some of the same kinds but not all.
  bool applies_to(PackedGraph graph);

  /// `graph` is the adjacency arrays of `packed`, to which it applies.
  void search(PackedGraph packed, const SimpleGraph& graph, Tally& tally);
  const PlanNote& note() const { return note_; }

  /// By kind: equal where the one allows the other.
  struct Colours {
    std::vector<uint64_t> pattern;
    std::vector<uint64_t> graph;
  };

 private:
  const MatchTask& task_;
  Interrupt& interrupt_;
  bool has_coloured_ = false;
  std::optional<Colours> vertices_;
  std::optional<Colours> arcs_;
  PlanNote note_{"refinement"};
};

}  // namespace graphsieve
