#include "match/subgraph/instance.h"

#include "match/subgraph/vertex_orders.h"

namespace graphsieve {
namespace {

std::vector<Ways> ways_of(const Kinds& kinds, Interrupt& interrupt) {
  std::vector<Ways> ways(kinds.edges.size());
  for (uint32_t kind = 0; kind < ways.size(); ++kind) {
    interrupt.tick(kinds.edges[kind].strand_count);
    for (const Strand& strand : kinds.bundle(kind)) {
      ways[kind] |= strand.direction == Direction::in ? kIn : kOut;
    }
  }
  return ways;
}

// The collector's order is its own, since some algorithms have many or none.
Plan plan_for_collector(const MatchTask& task, Interrupt& interrupt) {
  Plan plan = plain_plan(task, best_first_order(task.pattern.shape, interrupt));
  // So that take_counted_steps(n) adds n.
  plan.counted_steps = 1;
  return plan;
}

}  // namespace

Instance::Instance(const MatchTask& task, Interrupt& interrupt)
    : task_(task),
      interrupt_(interrupt),
      meaning_(task.pattern.meaning()),
      pattern_ways_(ways_of(task.pattern.allowed->pattern_kinds(), interrupt)),
      graph_ways_(ways_of(task.pattern.graph_kinds(), interrupt)),
      pattern_{task.pattern.shape, pattern_ways_},
      guarded_(pattern_.vertex_count()),
      cursors_(pattern_.vertex_count() + 1),
      collector_plan_(plan_for_collector(task, interrupt)),
      collector_(task_, collector_plan_, interrupt) {
  for (const Plan::Step& step : collector_plan_.steps) guarded_[step.vertex] = step.guarded ? 1 : 0;
}

bool Instance::begin(PackedGraph graph, Tally& tally) {
  if (!task_.pattern.fits_size(graph.vertex_count(), graph.pair_count())) return false;
  if (task_.conditions != nullptr) task_.conditions->begin(graph);
  graph_ = {graph.simple(task_.pattern.graph_kinds(), scratch_), graph_ways_};
  collector_.begin(graph, tally);
  tally_ = &tally;
  return true;
}

bool Instance::count_suffices() const {
  if (task_.conditions != nullptr && task_.conditions->judges_mappings()) return false;
  return task_.report == Report::graphs || (task_.report == Report::count && !task_.unique);
}

bool Instance::take_count(Count mappings) {
  if (mappings.value() == 0) return true;
  if (task_.wants_one()) return collector_.take_counted_steps(1);
  // One more than the largest value carries the overflow into the tally.
  return collector_.take_counted_steps(mappings.value()) &&
         (!mappings.overflowed() || collector_.take_counted_steps(1));
}

}  // namespace graphsieve
