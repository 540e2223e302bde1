// Ramovš's improved VF2, from "Problem izomorfnega podgrafa" (2013), chapter 6. It is not
// Carletti's VF2 Plus.
//
// The states and rules are VF2's, but the pattern's vertices come in the order of Subsea's traverse
// history from the highest degree. The search so meets the pattern's dense parts, where it fails
// soonest, first. The order costs at most a breadth-first search for each edge and step.
//
// Departures: those in vf2.cc and traverse_history.cc. Opposite edges count as one neighbour.

#include "match/subgraph/algorithm.h"
#include "match/subgraph/traverse_history.h"
#include "match/subgraph/vf2.h"

namespace graphsieve {
namespace {

std::vector<uint32_t> history_order(const OrientedGraph& pattern, Interrupt& interrupt) {
  return traverse_history(pattern, {}, interrupt);
}

}  // namespace

std::unique_ptr<Matcher> matcher_for(const Vf2PlusOptions& /*options*/, const MatchTask& task,
                                     Interrupt& interrupt) {
  return make_vf2_matcher(task, interrupt, history_order);
}

}  // namespace graphsieve
