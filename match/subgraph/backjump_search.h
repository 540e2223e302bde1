#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/candidate_space.h"
#include "match/subgraph/collector.h"
#include "match/subgraph/work_sharing.h"

namespace graphsieve {

/// One thread's search of a large graph. Mapping a vertex at once narrows the sorted candidate
/// lists of its later neighbours, and a dead end jumps back to the latest step that had a part in
/// it (FC-CBJ in Prosser, "Hybrid Algorithms for the Constraint Satisfaction Problem"; known in
/// graph matching as failing sets). Memory is linear in the graph. Its arguments must outlive it.
class BackjumpSearch {
 public:
  BackjumpSearch(const SearchLane& lane, PackedGraph packed, const SimpleGraph& graph,
                 const CandidateSets& sets, const Plan& plan);

  /// Thrown out of a search on trial that has long been beneath one root with nothing found.
  struct Stuck {
    /// By pattern vertex: how often it was left without an image.
    std::vector<uint32_t> failures;
  };
  /// Until it finds a mapping or has got through many roots, the search gives no work away, and is
  /// stuck after `nodes` beneath one root. So threads have no part in whether it is.
  void put_on_trial(uint64_t nodes) { trial_nodes_ = nodes; }

  /// The subtree's vertices are those of the plan's first steps.
  void search(const Subtree& subtree);

 private:
  struct Level {
    SortedList untried;
    /// The last of its links to be followed, or kNone.
    uint32_t last_link = kNone;
    /// A mapping lies or may lie beneath it, so leaving it says nothing about earlier steps.
    bool fruitful = false;
    /// The links that start here.
    std::vector<uint32_t> onward;
  };
  struct Link {
    uint32_t to = 0;
    /// The link to the same step that is followed before this one, or kNone.
    uint32_t previous = kNone;
    /// The candidates that it and those before it leave.
    SortedList left;
    std::vector<uint32_t> buffer;
  };

  void open(uint32_t step, const Subtree& subtree);
  bool is_free(uint32_t step, uint32_t image);
  bool stays_apart(uint32_t step, uint32_t image);
  bool follow_links(uint32_t step);
  bool finish(uint32_t step);
  uint64_t count_free(uint32_t step, SortedList images);
  uint32_t retreat(uint32_t step);
  void judge_trial(uint32_t step);
  void give_away(uint32_t step);
  void place(uint32_t step, uint32_t image) {
    images_[step] = mapping_[plan_.steps[step].vertex] = image;
  }
  void blame(uint32_t step, uint32_t culprit) {
    if (jumps_ && culprit < step) set_bit(culprits_[step], culprit);
  }

  const SearchLane& lane_;
  const SimpleGraph& graph_;
  const CandidateSets& sets_;
  const Plan& plan_;
  CandidateSpace space_;
  Collector collector_;
  const bool is_induced_;
  /// False for patterns so large that a bit for each pair of steps would be too many.
  const bool jumps_;
  /// By step: the earlier steps whose images have cost it a candidate.
  BitMatrix culprits_;
  std::vector<Level> levels_;
  /// Parallel to the plan's.
  std::vector<Link> links_;
  std::vector<uint32_t> images_;
  std::vector<uint32_t> mapping_;
  /// By graph vertex: the step mapped to it, or kNone.
  std::vector<uint32_t> owners_;
  /// 0 once the trial is over.
  uint64_t trial_nodes_ = 0;
  uint64_t nodes_on_trial_ = 0;
  uint64_t nodes_before_root_ = 0;
  std::vector<uint32_t> failures_;
};

}  // namespace graphsieve
