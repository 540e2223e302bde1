#pragma once

#include <map>
#include <utility>
#include <vector>

#include "match/subgraph/self_mapping.h"

namespace graphsieve {

/// Picks one mapping for each set of covered vertices and edges without remembering any: the one
/// whose images come first in the plan's order. Two mappings with one cover differ by a permutation
/// of the pattern, so a small search among those tells whether an earlier one exists.
class CoverCheck {
 public:
  CoverCheck(const MatchTask& task, const Plan& plan, Interrupt& interrupt)
      : task_(task), plan_(plan), search_(task.pattern.shape, plan, interrupt) {}

  bool comes_first(Mapping mapping, const SimpleGraph& graph);

 private:
  bool covers_same(uint32_t pattern_kind, uint32_t other_pattern_kind, uint32_t graph_kind);
  const std::vector<Strand>& covered(uint32_t pattern_kind, uint32_t graph_kind);

  const MatchTask& task_;
  const Plan& plan_;
  SelfMappingSearch search_;
  std::map<std::pair<uint32_t, uint32_t>, std::vector<Strand>> covered_;
  std::vector<uint32_t> rival_;
};

}  // namespace graphsieve
