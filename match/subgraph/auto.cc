// The tuned matcher: a planner over a few strategies. A small graph goes to the bitset search under
// a plan made once for the pattern. For one that wears out that search's patience, and for any
// larger graph, the planner picks colour refinement, the dense search or the sparse one.

#include <algorithm>
#include <memory>
#include <optional>

#include "match/subgraph/bitset_search.h"
#include "match/subgraph/dense_search.h"
#include "match/subgraph/matcher.h"
#include "match/subgraph/probe_search.h"
#include "match/subgraph/refinement_search.h"
#include "match/subgraph/sparse_search.h"

namespace graphsieve {
namespace {

// About what the other strategies spend on preparing for a small graph, a few times over.
constexpr uint64_t kPatienceInNodes = 16384;
// What a search over lists pays for a look at an arc, in the dense search's operations on words.
constexpr double kWordsPerLook = 8;
// The same while it filters candidates, where it stops at the first arcs that serve.
constexpr double kWordsPerFilteredArc = 2;

// The share of the run's vertices whose kind suits a pattern vertex, on average by its degree.
double share_allowed(const CompiledPattern& pattern, Interrupt& interrupt) {
  const std::vector<VertexKind>& kinds = pattern.graph_kinds().vertices;
  std::vector<uint64_t> arcs_by_kind(pattern.allowed->pattern_kinds().vertices.size());
  for (uint32_t vertex = 0; vertex < pattern.shape.vertex_count(); ++vertex) {
    arcs_by_kind[pattern.shape.vertex_kinds[vertex]] += pattern.shape.degree(vertex);
  }
  double vertices = 0;
  for (const VertexKind& kind : kinds) vertices += static_cast<double>(kind.count);
  double allowed = 0;
  for (uint32_t own = 0; own < arcs_by_kind.size(); ++own) {
    interrupt.tick(kinds.size());
    for_each_bit(pattern.allowed->vertices(own), [&](uint32_t kind) {
      allowed += static_cast<double>(arcs_by_kind[own]) * static_cast<double>(kinds[kind].count);
    });
  }
  return allowed / std::max(vertices * pattern.shape.arc_count(), 1.0);
}

// The strategies that prepare for each graph, and the choice among them.
class ThoroughSearch {
 public:
  ThoroughSearch(const MatchTask& task, Interrupt& interrupt)
      : task_(task),
        share_allowed_(share_allowed(task.pattern, interrupt)),
        refinement_(task, interrupt),
        probe_(task, interrupt),
        dense_(task, interrupt),
        sparse_(task, interrupt) {}

  void search(PackedGraph packed, Tally& tally) {
    const SimpleGraph graph = packed.simple(task_.pattern.graph_kinds(), scratch_);
    if (refinement_.applies_to(packed)) {
      refinement_.search(packed, graph, tally);
    } else if (suits_dense(packed)) {
      if (!probe(packed, graph, tally)) dense_.search(packed, graph, tally);
    } else {
      sparse_.search(packed, graph, tally);
    }
  }

  void add_notes(std::vector<PlanNote>& notes) const {
    for (const PlanNote* note :
         {&refinement_.note(), &sparse_.note(), &probe_.note(), &dense_.note()}) {
      if (note->graphs != 0) notes.push_back(*note);
    }
  }

 private:
  // One mapping is often found, or ruled out, for less than a large graph's matrices would cost.
  bool probe(PackedGraph packed, const SimpleGraph& graph, Tally& tally) {
    if (packed.is_small() || !task_.wants_one()) return false;
    const double patience = static_cast<double>(dense_.preparation(packed)) / kWordsPerLook;
    return probe_.search(packed, graph, tally, static_cast<uint64_t>(patience));
  }

  bool suits_dense(PackedGraph graph) const {
    if (sparse_.is_motif() || !dense_.can_hold(graph)) return false;
    // A small graph is here because it has proved hard.
    if (graph.is_small()) return true;
    const double allowed_arcs = share_allowed_ * 2 * graph.pair_count();
    // A row costs less than the list of the neighbours that labels allow.
    const auto row_words = static_cast<double>(padded_words(graph.vertex_count()));
    if (row_words <= kWordsPerLook * allowed_arcs / graph.vertex_count()) return true;
    // Labels rule out little, and filtering for every arc of the pattern would cost more than rows.
    const double filtering = kWordsPerFilteredArc * allowed_arcs * task_.pattern.shape.arc_count();
    return share_allowed_ > 0.5 && static_cast<double>(dense_.preparation(graph)) < filtering;
  }

  const MatchTask& task_;
  double share_allowed_;
  SimpleGraphBuffer scratch_;
  RefinementSearch refinement_;
  ProbeSearch probe_;
  DenseSearch dense_;
  SparseSearch sparse_;
};

class AutoMatcher final : public Matcher {
 public:
  AutoMatcher(const MatchTask& task, Interrupt& interrupt) : task_(task), interrupt_(interrupt) {}

  void match(PackedGraph graph, Tally& tally) override {
    if (!task_.pattern.fits_size(graph.vertex_count(), graph.pair_count())) return;
    if (task_.conditions != nullptr) task_.conditions->begin(graph);
    if (graph.is_small() && match_quickly(graph, tally)) return;
    match_thoroughly(graph, tally);
  }

  std::vector<PlanNote> plan_notes() const override {
    std::vector<PlanNote> notes;
    if (quick_graphs_ != 0) notes.push_back({"small", quick_graphs_, plan_->order()});
    if (thorough_) thorough_->add_notes(notes);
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

  [[gnu::noinline]] void match_thoroughly(PackedGraph graph, Tally& tally) {
    if (!thorough_) thorough_ = std::make_unique<ThoroughSearch>(task_, interrupt_);
    thorough_->search(graph, tally);
  }

  MatchTask task_;
  Interrupt& interrupt_;
  std::optional<Plan> plan_;
  std::optional<BitsetSearch> quick_;
  std::optional<Collector> collector_;
  uint64_t quick_graphs_ = 0;
  std::unique_ptr<ThoroughSearch> thorough_;
};

}  // namespace

std::unique_ptr<Matcher> make_auto_matcher(const MatchTask& task, Interrupt& interrupt) {
  return std::make_unique<AutoMatcher>(task, interrupt);
}

}  // namespace graphsieve
