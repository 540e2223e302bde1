#include "match/subgraph/dense_search.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>

#include "match/subgraph/cheapest_order.h"
#include "match/subgraph/forward_checking.h"
#include "match/subgraph/ordered_walk.h"

namespace graphsieve {
namespace {

constexpr uint64_t kMostMatrixBytes = uint64_t{32} << 20;
constexpr uint64_t kMostFrameBytes = uint64_t{1} << 30;
// The walk earns this many nodes of forward checking for each image of its root, and for a mapping.
constexpr double kNodesPerRoot = 16;
constexpr double kNodesPerMapping = 4;
// It can save up this many times what it starts with.
constexpr double kMostSavings = 4;

std::vector<uint32_t> order_for(const CompiledPattern& pattern, const DenseModel& model,
                                Interrupt& interrupt) {
  Expectations expected;
  interrupt.tick(model.domains.rows() * model.words);
  for (size_t vertex = 0; vertex < model.domains.rows(); ++vertex) {
    expected.log_images.push_back(std::log2(static_cast<float>(count_bits(model.domains[vertex]))));
  }
  for (uint32_t kind = 0; kind < pattern.allowed->pattern_kinds().edges.size(); ++kind) {
    const uint32_t slot = model.slots.of_pattern_kind(kind);
    const uint64_t arcs = slot == kNone ? 0 : model.arc_counts[slot];
    expected.log_densities.push_back(log_density(arcs, model.graph.vertex_count()));
  }
  return cheapest_order(model.shape, expected, interrupt);
}

// What the threads of one search have in common.
struct Common {
  PackedGraph packed;
  const DenseModel& model;
  const Plan& plan;
  const DenseSettings& settings;

  std::mutex mutex;
  /// Set once a walk has run out of credit. From then on subtrees may leave the plan's order.
  std::shared_ptr<const PairRelations> relations;
};

// One thread's search.
class DenseLane {
 public:
  DenseLane(Common& common, const SearchLane& lane)
      : common_(common),
        settings_(common.settings),
        lane_(lane),
        collector_(lane.task, common.plan, lane.interrupt),
        walk_(common.model, common.plan) {
    collector_.begin(common.packed, lane.tally);
  }

  void search(const Subtree& subtree) {
    is_part_ = !subtree.vertices.empty();
    SearchPath path = path_to(subtree, common_.model.words);
    if (settings_.patience > 0 && !relations() && walk(path) == Progress::ended) return;
    check_forward(path);
  }

 private:
  std::shared_ptr<const PairRelations> relations() const {
    const std::lock_guard lock(common_.mutex);
    return common_.relations;
  }

  template <typename Search>
  Progress advance(Search& search, bool may_give) {
    const Progress progress = search.advance(settings_.stretch, collector_, lane_.tally);
    if (progress == Progress::ended) return progress;
    lane_.interrupt.tick(settings_.stretch);
    if (may_give && lane_.is_asked.load(std::memory_order_relaxed)) {
      if (std::optional<Subtree> subtree = search.give_away()) {
        is_part_ = true;
        lane_.give(std::move(*subtree));
      }
    }
    return progress;
  }

  // The walk starts with credit for what forward checking would spend on getting to its first
  // mapping, and pays for its work from that. If it pauses for good, `path` is what it leaves.
  Progress walk(SearchPath& path) {
    const auto vertices = static_cast<double>(common_.plan.steps.size());
    const double node =
        settings_.patience * vertices * ForwardChecking::work_per_domain(common_.model.words);
    const double allowance =
        settings_.patience * static_cast<double>(PairRelations::cost(common_.model)) +
        node * vertices / 2;
    const uint64_t mappings_before = lane_.tally.mappings.value();
    const auto earnings = [&] {
      const auto found = lane_.tally.mappings.value() / common_.plan.weight.value();
      return node * (kNodesPerRoot * static_cast<double>(walk_.roots()) +
                     kNodesPerMapping * static_cast<double>(found));
    };

    walk_.start(path);
    double credit = allowance;
    // The two searches list in different orders, so which of them lists may not depend on other
    // threads. A walk is settled, and may be divided, once it has long kept finding mappings.
    const bool lists = lane_.task.report == Report::all;
    const double probation = std::max(static_cast<double>(settings_.work_alone),
                                      lists ? 2 * kMostSavings * allowance : 0);
    const auto stretch = static_cast<double>(settings_.stretch);
    for (double work = 0; credit > 0; work += stretch) {
      const bool is_settled =
          is_part_ || (work >= probation && (!lists || lane_.tally.mappings.value() != 0));
      credit -= earnings();
      if (advance(walk_, is_settled) == Progress::ended) return Progress::ended;
      credit = std::min(credit + earnings(), kMostSavings * allowance) - stretch;
      if (is_settled && lists) credit = allowance;
    }
    path = walk_.path();
    if (lane_.tally.mappings.value() == mappings_before) forget_deep_choices(path);
    return Progress::paused;
  }

  // Where nothing can be found twice, forward checking had better make its own choices.
  static void forget_deep_choices(SearchPath& path) {
    const auto open =
        std::ranges::find_if(path, [](const PathLevel& level) { return any_bit(level.untried); });
    if (open == path.end() || open->image == kNone) return;
    set_bit(open->untried, std::exchange(open->image, kNone));
    path.erase(open + 1, path.end());
  }

  void check_forward(const SearchPath& path) {
    if (!relations()) {
      // Rather than wait where no interrupt is heard, two threads may both work these out.
      auto own = std::make_shared<const PairRelations>(lane_.task, common_.model, common_.plan,
                                                       lane_.interrupt);
      const std::lock_guard lock(common_.mutex);
      if (!common_.relations) common_.relations = std::move(own);
    }
    if (!relations()->is_feasible()) return;
    if (!checking_) {
      checking_.emplace(common_.model, *relations(), common_.plan,
                        lane_.task.wants_one() ? settings_.failures_in_first_run : 0,
                        lane_.interrupt);
    }
    checking_->start(path, is_part_);
    // Dividing pins the first vertices, which should wait until failures have shown the best ones.
    int64_t alone = is_part_ || !lane_.task.wants_one() ? 0 : settings_.work_alone;
    while (advance(*checking_, alone <= 0) == Progress::paused) alone -= settings_.stretch;
  }

  Common& common_;
  const DenseSettings& settings_;
  const SearchLane& lane_;
  Collector collector_;
  OrderedWalk walk_;
  std::optional<ForwardChecking> checking_;
  /// Other threads have some of the tree.
  bool is_part_ = false;
};

}  // namespace

DenseSearch::DenseSearch(const MatchTask& task, Interrupt& interrupt, DenseSettings settings)
    : task_(task), interrupt_(interrupt), settings_(settings), slots_(task.pattern, interrupt) {}

uint64_t DenseSearch::matrix_words(PackedGraph graph) const {
  const uint64_t matrices = slots_.size() + (task_.pattern.meaning() != Meaning::subgraph ? 1 : 0);
  return std::max<uint64_t>(matrices, 1) * graph.vertex_count() *
         padded_words(graph.vertex_count());
}

bool DenseSearch::can_hold(PackedGraph graph) const {
  if (slots_.size() > ArcSlots::kMost || graph.vertex_count() > UINT16_MAX) return false;
  const uint64_t vertices = task_.pattern.shape.vertex_count();
  return matrix_words(graph) * 8 <= std::max(kMostMatrixBytes, 16 * uint64_t{graph.pair_count()}) &&
         vertices * vertices * padded_words(graph.vertex_count()) * 4 <= kMostFrameBytes;
}

uint64_t DenseSearch::preparation(PackedGraph graph) const {
  return 4 * matrix_words(graph) + 8 * uint64_t{graph.pair_count()};
}

void DenseSearch::search(PackedGraph packed, const SimpleGraph& graph, Tally& tally) {
  ++note_.graphs;
  const DenseModel model(task_, slots_, graph, settings_.instructions, interrupt_);
  if (has_empty_row(model.domains)) return;
  const Plan plan = plan_in_order(task_, order_for(task_.pattern, model, interrupt_),
                                  SymmetryUse::when_cheap, interrupt_);
  Common common{packed, model, plan, settings_};
  // Restarts take images out of order, so `first` could depend on how the tree was divided.
  MatchTask task = task_;
  if (task.report == Report::first) task.crew = nullptr;
  note_.order = plan.order();
  search_shared(task, interrupt_, tally, [&](const SearchLane& lane) {
    return std::bind_front(&DenseLane::search, std::make_shared<DenseLane>(common, lane));
  });
  if (common.relations) note_.order.clear();
}

}  // namespace graphsieve
