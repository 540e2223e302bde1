#include "match/subgraph/sparse_search.h"

#include "match/subgraph/backjump_search.h"
#include "match/subgraph/motif_count.h"

namespace graphsieve {

void SparseSearch::search(PackedGraph packed, const SimpleGraph& graph, Tally& tally) {
  ++note_.graphs;
  if (counts_a_motif(task_)) {
    if (const auto count = count_motif(task_, graph, interrupt_)) {
      note_.strategy = "motif";
      tally.mappings = *count;
      return;
    }
  }
  note_.strategy = "sparse";
  if (!sets_.compute(graph)) return;
  const Plan plan = make_plan(task_, sets_.rarity(), SymmetryUse::when_possible, interrupt_);
  note_.order = plan.order();
  search_shared(task_, interrupt_, tally, [&](const SearchLane& lane) {
    return std::bind_front(&BackjumpSearch::search,
                           std::make_shared<BackjumpSearch>(lane, packed, graph, sets_, plan));
  });
}

}  // namespace graphsieve
