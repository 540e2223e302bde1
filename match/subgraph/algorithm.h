#pragma once

#include <memory>
#include <string_view>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// The choice of a subgraph matcher, with its settings. The default is `auto`.
struct Algorithm {
  /// As --algorithm takes it.
  std::string_view name() const { return "auto"; }
  /// Whether the index may answer in the matcher's place where it can.
  bool yields_to_index() const { return true; }
  /// Refuses a task that is beyond the algorithm.
  std::unique_ptr<Matcher> make_matcher(const MatchTask& task, Interrupt& interrupt) const {
    return make_auto_matcher(task, interrupt);
  }
};

}  // namespace graphsieve
