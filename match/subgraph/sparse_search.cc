#include "match/subgraph/sparse_search.h"

#include <algorithm>
#include <cmath>

#include "match/subgraph/backjump_search.h"
#include "match/subgraph/motif_count.h"

namespace graphsieve {
namespace {

// A bad order can cost a search everything, so one that is stuck starts again, this many times,
// with the vertices that failed most put first.
constexpr int kTrials = 16;
constexpr uint64_t kFirstTrialNodes = 8192;

}  // namespace

SparseSearch::SparseSearch(const MatchTask& task, Interrupt& interrupt)
    : task_(task),
      interrupt_(interrupt),
      is_motif_(counts_a_motif(task)),
      sets_(task.pattern, interrupt) {}

void SparseSearch::search(PackedGraph packed, const SimpleGraph& graph, Tally& tally) {
  ++note_.graphs;
  if (is_motif_) {
    note_.strategy = "motif";
    if (count_motif(task_, graph, tally, interrupt_)) return;
  }
  note_.strategy = "sparse";
  if (!sets_.compute(graph)) return;
  std::vector<float> rarity = sets_.rarity();
  uint64_t trial_nodes = kFirstTrialNodes;
  for (int trial = 0;; ++trial, trial_nodes += trial_nodes / 4) {
    const Plan plan = make_plan(task_, rarity, SymmetryUse::when_possible, interrupt_);
    note_.order = plan.order();
    try {
      search_by(plan, trial < kTrials ? trial_nodes : 0, packed, graph, tally);
      return;
    } catch (const BackjumpSearch::Stuck& stuck) {
      const auto most = static_cast<float>(std::max(std::ranges::max(stuck.failures), 1U));
      const float span = std::ranges::max(rarity) - std::ranges::min(rarity);
      for (uint32_t vertex = 0; vertex < rarity.size(); ++vertex) {
        rarity[vertex] += (1 + span) * std::sqrt(static_cast<float>(stuck.failures[vertex]) / most);
      }
    }
  }
}

void SparseSearch::search_by(const Plan& plan, uint64_t trial_nodes, PackedGraph packed,
                             const SimpleGraph& graph, Tally& tally) {
  search_shared(task_, interrupt_, tally, [&](const SearchLane& lane) {
    const auto search = std::make_shared<BackjumpSearch>(lane, packed, graph, sets_, plan);
    return [search, trial_nodes](const Subtree& subtree) {
      search->put_on_trial(subtree.vertices.empty() ? trial_nodes : 0);
      search->search(subtree);
    };
  });
}

}  // namespace graphsieve
