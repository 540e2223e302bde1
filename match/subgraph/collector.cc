#include "match/subgraph/collector.h"

namespace graphsieve {

Collector::Collector(const MatchTask& task, const Plan& plan, Interrupt& interrupt)
    : task_(task),
      plan_(plan),
      judged_(task.conditions != nullptr && task.conditions->judges_mappings()),
      lists_(task.report == Report::first || task.report == Report::all),
      reads_mappings_(judged_ || lists_ || plan.checks_covers),
      mapping_(reads_mappings_ ? plan.steps.size() : 0) {
  if (plan.checks_covers) covers_.emplace(task, plan, interrupt);
}

bool Collector::take(Mapping mapping) {
  if (judged_ && !task_.conditions->accepts(mapping)) return true;
  if (covers_) {
    if (!unpacked_) unpacked_ = graph_.simple(task_.pattern.graph_kinds(), scratch_);
    if (!covers_->comes_first(mapping, *unpacked_)) return true;
  }
  const bool go_on = add(plan_.weight);
  if (lists_) task_.sink->take(mapping);
  return go_on;
}

}  // namespace graphsieve
