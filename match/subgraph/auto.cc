// The tuned matcher. A small graph goes to the bitset search under a plan made once for the
// pattern. A large graph, or a small one that wears out that search's patience, gets candidate
// sets, a plan of its own and the backjumping search.

#include <memory>
#include <optional>

#include "match/subgraph/bitset_search.h"
#include "match/subgraph/matcher.h"
#include "match/subgraph/sparse_search.h"

namespace graphsieve {
namespace {

// About what the thorough search spends on preparing for a small graph, many times over.
constexpr uint64_t kPatienceInNodes = 16384;

class AutoMatcher final : public Matcher {
 public:
  AutoMatcher(const MatchTask& task, Interrupt& interrupt)
      : task_(task), interrupt_(interrupt), sparse_(task_, interrupt) {}

  void match(PackedGraph graph, Tally& tally) override {
    if (!task_.pattern.fits_size(graph.vertex_count(), graph.pair_count())) return;
    if (task_.conditions != nullptr) task_.conditions->begin(graph);
    if (graph.is_small() && match_quickly(graph, tally)) return;
    sparse_.search(graph, graph.simple(task_.pattern.graph_kinds(), scratch_), tally);
  }

  std::vector<PlanNote> plan_notes() const override {
    std::vector<PlanNote> notes;
    if (quick_graphs_ != 0) notes.push_back({"small", quick_graphs_, plan_->order()});
    if (sparse_.note().graphs != 0) notes.push_back(sparse_.note());
    return notes;
  }

 private:
  void prepare_quick_search() {
    plan_ = make_plan(task_, rarity_from_statistics(task_.pattern, interrupt_),
                      SymmetryUse::when_cheap, interrupt_);
    if (auto program = BitsetProgram::compile(task_.pattern, *plan_)) {
      quick_.emplace(task_, *plan_, std::move(*program), interrupt_);
      collector_.emplace(task_, *plan_, interrupt_);
    }
  }

  bool match_quickly(PackedGraph graph, Tally& tally) {
    if (!plan_) prepare_quick_search();
    if (!quick_) return false;
    ++quick_graphs_;
    collector_->begin(graph, tally);
    return quick_->search(graph.small(), kPatienceInNodes, *collector_, tally);
  }

  MatchTask task_;
  Interrupt& interrupt_;
  std::optional<Plan> plan_;
  std::optional<BitsetSearch> quick_;
  std::optional<Collector> collector_;
  uint64_t quick_graphs_ = 0;
  SimpleGraphBuffer scratch_;
  SparseSearch sparse_;
};

}  // namespace

std::unique_ptr<Matcher> make_auto_matcher(const MatchTask& task, Interrupt& interrupt) {
  return std::make_unique<AutoMatcher>(task, interrupt);
}

}  // namespace graphsieve
