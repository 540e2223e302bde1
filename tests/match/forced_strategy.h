#pragma once

#include <memory>

#include "tests/match/match_case.h"

namespace graphsieve::testing {

/// One of the strategies of `auto` as a matcher of its own, whatever the planner would pick.
template <typename Strategy>
class ForcedStrategy final : public Matcher {
 public:
  template <typename... Settings>
  ForcedStrategy(const MatchTask& task, Interrupt& interrupt, const Settings&... settings)
      : task_(task), strategy_(task_, interrupt, settings...) {}

  void match(PackedGraph graph, Tally& tally) override {
    if (!task_.pattern.fits_size(graph.vertex_count(), graph.pair_count())) return;
    if (task_.conditions != nullptr) task_.conditions->begin(graph);
    strategy_.search(graph, graph.simple(task_.pattern.graph_kinds(), scratch_), tally);
  }

 private:
  MatchTask task_;
  Strategy strategy_;
  SimpleGraphBuffer scratch_;
};

template <typename Strategy, typename... Settings>
MakeMatcher forced(Settings... settings) {
  return [=](const MatchTask& task, Interrupt& interrupt) {
    return std::make_unique<ForcedStrategy<Strategy>>(task, interrupt, settings...);
  };
}

}  // namespace graphsieve::testing
