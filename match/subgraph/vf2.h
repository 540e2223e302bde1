#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/terminal_sets.h"

namespace graphsieve {

/// The order in which VF2 maps a pattern: the lowest vertex in both terminal sets, else in T_out,
/// else in T_in, else of all.
std::vector<uint32_t> vf2_order(const OrientedGraph& pattern, Interrupt& interrupt);

/// VF2's state, which moves through its state space a pair at a time.
class Vf2State {
 public:
  /// Maps the pattern's vertices in `order`.
  Vf2State(Instance& instance, std::span<const uint32_t> order);

  /// The empty mapping into the instance's graph.
  void start();
  uint32_t depth() const { return depth_; }
  bool is_goal() const { return depth_ == mapping_.size(); }
  /// Whole at a goal.
  Mapping mapping() const { return mapping_; }

  /// The size of P(s), whose pairs are numbered from 0. Not at a goal.
  uint32_t candidate_count() const;
  /// The graph's vertex in the first feasible pair from `cursor` up to `end`, or kNone. Moves the
  /// cursor past that pair.
  uint32_t next_feasible(uint32_t& cursor, uint32_t end) const;
  void extend(uint32_t image);
  void retract();

  /// Hands the instance every mapping that extends this state. False if it has had enough;
  /// otherwise the state is as it was.
  bool search_below();

 private:
  uint32_t image_at(uint32_t step) const { return mapping_[plan_.steps[step].vertex]; }
  bool is_feasible(uint32_t image) const;

  Instance& instance_;
  Plan plan_;
  std::vector<Outlook> outlooks_;
  TerminalSets sets_;
  std::vector<uint32_t> mapping_;
  uint32_t depth_ = 0;
};

/// VF2's depth-first search, with the pattern's vertices in a given order.
std::unique_ptr<Matcher> make_vf2_matcher(const MatchTask& task, Interrupt& interrupt,
                                          std::vector<uint32_t> (*order_of)(const OrientedGraph&,
                                                                            Interrupt&));

}  // namespace graphsieve
