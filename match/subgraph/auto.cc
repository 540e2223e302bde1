// The tuned matcher. A small graph goes to the bitset search under a plan made once for the
// pattern. A large graph, or a small one that wears out that search's patience, gets candidate
// sets, a plan of its own and the backjumping search.

#include <memory>
#include <optional>

#include "match/subgraph/backjump_search.h"
#include "match/subgraph/bitset_search.h"
#include "match/subgraph/matcher.h"

namespace graphsieve {
namespace {

// About what the thorough search spends on preparing for a small graph, many times over.
constexpr uint64_t kPatienceInNodes = 16384;

class AutoMatcher final : public Matcher {
 public:
  AutoMatcher(const MatchTask& task, Interrupt& interrupt)
      : task_(task),
        interrupt_(interrupt),
        sets_(task_.pattern, interrupt),
        thorough_(task_, interrupt) {}

  void match(PackedGraph graph, Tally& tally) override {
    if (!task_.pattern.fits_size(graph.vertex_count(), graph.pair_count())) return;
    if (task_.conditions != nullptr) task_.conditions->begin(graph);
    if (!graph.is_small() || !match_quickly(graph, tally)) match_thoroughly(graph, tally);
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
    collector_->begin(graph, tally);
    return quick_->search(graph.small(), kPatienceInNodes, *collector_, tally);
  }

  void match_thoroughly(PackedGraph packed, Tally& tally) {
    const SimpleGraph graph = packed.simple(task_.pattern.graph_kinds(), scratch_);
    if (!sets_.compute(graph)) return;
    const Plan plan = make_plan(task_, sets_.rarity(), SymmetryUse::when_possible, interrupt_);
    Collector collector(task_, plan, interrupt_);
    collector.begin(packed, tally);
    thorough_.search(graph, sets_, plan, collector, tally);
  }

  MatchTask task_;
  Interrupt& interrupt_;
  std::optional<Plan> plan_;
  std::optional<BitsetSearch> quick_;
  std::optional<Collector> collector_;
  SimpleGraphBuffer scratch_;
  CandidateSets sets_;
  BackjumpSearch thorough_;
};

}  // namespace

std::unique_ptr<Matcher> make_auto_matcher(const MatchTask& task, Interrupt& interrupt) {
  return std::make_unique<AutoMatcher>(task, interrupt);
}

}  // namespace graphsieve
