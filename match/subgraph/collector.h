#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "match/subgraph/cover_check.h"
#include "match/subgraph/plan.h"

namespace graphsieve {

/// Where a search hands what it finds. It applies the task's report, `unique`, limit and judgement
/// of whole mappings, so that no search has to. Each call that takes mappings returns whether the
/// search should go on. The task and the plan must outlive it.
class Collector {
 public:
  Collector(const MatchTask& task, const Plan& plan, Interrupt& interrupt);

  void begin(PackedGraph graph, Tally& tally) {
    graph_ = graph;
    unpacked_.reset();
    tally_ = &tally;
  }

  bool take(Mapping mapping);

  /// As take(), with the images in the order of the plan's steps.
  template <typename Image>
  bool take_steps(const Image* images) {
    if (!reads_mappings_) return add(plan_.weight);
    for (size_t step = 0; step < mapping_.size(); ++step) {
      mapping_[plan_.steps[step].vertex] = images[step];
    }
    return take(mapping_);
  }

  /// Takes every way to map the plan's counted steps to some of `candidates` vertices.
  bool take_counted_steps(uint64_t candidates) {
    Count ways = plan_.breaks_symmetry ? Count::combinations(candidates, plan_.counted_steps)
                                       : Count::arrangements(candidates, plan_.counted_steps);
    return add(ways *= plan_.weight);
  }

 private:
  bool add(Count mappings) {
    tally_->mappings += mappings;
    if (task_.wants_one()) return false;
    if (task_.limit != 0 && tally_->mappings.value() >= task_.limit) {
      tally_->mappings = task_.limit;
      tally_->limited = true;
      return false;
    }
    return !tally_->mappings.overflowed();
  }

  const MatchTask& task_;
  const Plan& plan_;
  bool judged_;
  bool lists_;
  bool reads_mappings_;
  std::optional<CoverCheck> covers_;
  std::vector<uint32_t> mapping_;
  PackedGraph graph_{nullptr};
  std::optional<SimpleGraph> unpacked_;
  SimpleGraphBuffer scratch_;
  Tally* tally_ = nullptr;
};

}  // namespace graphsieve
