#include "match/subgraph/sparse_search.h"

namespace graphsieve {

void SparseSearch::search(PackedGraph packed, const SimpleGraph& graph, Tally& tally) {
  ++note_.graphs;
  if (!sets_.compute(graph)) return;
  const Plan plan = make_plan(task_, sets_.rarity(), SymmetryUse::when_possible, interrupt_);
  note_.order = plan.order();
  Collector collector(task_, plan, interrupt_);
  collector.begin(packed, tally);
  backjump_.search(graph, sets_, plan, collector, tally);
}

}  // namespace graphsieve
