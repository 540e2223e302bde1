// A ranking is made in three steps, so that no hard pair keeps the easy ones waiting. Every
// promising graph gets a short search, with the ranking's last as its floor. Those left unsettled
// get longer ones, side by side. What is then left is searched to the end, one pair at a time on
// all threads.

#include "server/common_query.h"

#include <algorithm>
#include <chrono>

#include "graph/error.h"
#include "server/common_worker.h"
#include "server/ordered_work.h"

namespace graphsieve {
namespace {

using Clock = std::chrono::steady_clock;
using LookIn = std::function<void(const std::vector<RankedGraph>&)>;

constexpr uint64_t kSlicesPerThread = 2;
constexpr uint64_t kLongerSearch = 16;

struct Slice {
  GraphPlace first;
  uint32_t end;
};

std::vector<Slice> slices_of(const CollectionInfo& info, unsigned threads) {
  const uint64_t wanted = threads == 1 ? 1 : threads * kSlicesPerThread;
  const uint64_t length = 64 * (1 + info.graph_count / wanted / 64);
  std::vector<Slice> slices;
  for (uint32_t segment = 0; segment < info.segments.size(); ++segment) {
    const uint64_t count = info.segments[segment].graph_count;
    for (uint64_t begin = 0; begin < count; begin += length) {
      slices.push_back({{segment, static_cast<uint32_t>(begin)},
                        static_cast<uint32_t>(std::min(begin + length, count))});
    }
  }
  return slices;
}

// Workers report through the ranking.
struct NoOutput {
  size_t bytes() const { return 0; }
};

class CommonRun {
 public:
  CommonRun(const CommonQuery& options, const LabelledQuery& query, const SearchTarget& target,
            WorkerPool& pool, const LookIn& look_in)
      : ranking_(options.top, options.min_similarity),
        job_{options, query, target, ranking_},
        pool_(pool),
        look_in_(look_in),
        threads_(options.threads == 0 ? pool.seats() : std::min(options.threads, pool.seats())),
        is_one_pair_(target.info().graph_count == 1) {}

  CommonAnswer run() {
    scan();
    for (const uint64_t scale : {uint64_t{1}, kLongerSearch}) {
      const std::vector<HardPair*> pairs = unsettled();
      if (pairs.size() < 2) break;
      in_parallel(pairs.size(), [&](CommonWorker& worker, uint64_t unit) {
        worker.advance(*pairs[unit], scale * CommonSolver::kOpeningNodes, false);
      });
    }
    for (HardPair* pair : unsettled()) finish(*pair);
    answer_.is_proven = !has_timed_out_;
    if (!is_one_pair_) make_mappings_repeatable();
    for (const HardPair& pair : hard_) answer_.nodes += pair.incumbent.state().nodes;
    answer_.graphs = ranking_.graphs();
    answer_.search_ms = 1000 * seconds();
    return std::move(answer_);
  }

 private:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  // Returns once all units are done, or the time is up.
  void in_parallel(uint64_t units, const std::function<void(CommonWorker&, uint64_t)>& work) {
    if (has_timed_out_ || units == 0) return;
    OrderedWork<NoOutput> ordered(pool_, units);
    const auto check = [&](bool is_searching) {
      ordered.look_up();
      // However short the time, a single pair gets an answer.
      const double limit = is_one_pair_ && !is_searching ? 0 : job_.options.timeout_seconds;
      if (limit > 0 && seconds() > limit) throw Interrupted{};
    };
    const auto run_unit = [&](uint64_t unit) {
      try {
        if (!has_timed_out_) {
          check(false);
          CommonWorker worker(job_, check);
          work(worker, unit);
        }
      } catch (const Interrupted&) {
        has_timed_out_ = true;
      }
      ordered.finish(unit, {});
    };
    ordered.run(threads_, run_unit, [&](std::vector<NoOutput>&) {
      look_in_(job_.options.tells_improvements ? ranking_.take_news() : std::vector<RankedGraph>());
      return true;
    });
  }

  void scan() {
    const std::vector<Slice> slices = slices_of(job_.target.info(), threads_);
    std::vector<CommonAnswer> counts(slices.size());
    std::vector<std::list<HardPair>> hard(slices.size());
    in_parallel(slices.size(), [&](CommonWorker& worker, uint64_t unit) {
      worker.scan(slices[unit].first, slices[unit].end, counts[unit], hard[unit]);
    });
    for (size_t unit = 0; unit < slices.size(); ++unit) {
      answer_.candidates += counts[unit].candidates;
      answer_.nodes += counts[unit].nodes;
      hard_.splice(hard_.end(), hard[unit]);
    }
  }

  // The most promising first.
  std::vector<HardPair*> unsettled() {
    std::vector<HardPair*> pairs;
    for (HardPair& pair : hard_) {
      if (!pair.incumbent.is_settled()) pairs.push_back(&pair);
    }
    std::ranges::sort(pairs,
                      [](const HardPair* a, const HardPair* b) { return a->hope < b->hope; });
    return pairs;
  }

  void finish(HardPair& pair) {
    in_parallel(1, [&](CommonWorker& worker, uint64_t) {
      worker.advance(pair, CommonSolver::kOpeningNodes, true);
    });
    if (pair.incumbent.is_settled()) return;
    std::atomic<unsigned> running = threads_;
    in_parallel(threads_, [&](CommonWorker& worker, uint64_t) {
      worker.join(pair, threads_ > 1);
      if (--running != 0) return;
      pair.incumbent.settle();
      worker.conclude(pair);
    });
  }

  // Which of its largest mappings a hard pair ends with depends on the floors it was given, and
  // those on the threads.
  void make_mappings_repeatable() {
    std::set<GraphPlace> hard_places;
    for (const HardPair& pair : hard_) hard_places.insert(pair.hope.place);
    std::vector<RankedGraph> graphs =
        hard_.empty() ? std::vector<RankedGraph>() : ranking_.graphs();
    std::erase_if(graphs, [&](const RankedGraph& graph) {
      return !hard_places.contains(graph.standing.place);
    });
    in_parallel(graphs.size(), [&](CommonWorker& worker, uint64_t unit) {
      worker.find_again(graphs[unit].standing);
    });
  }

  const Clock::time_point start_ = Clock::now();
  Ranking ranking_;
  const CommonJob job_;
  WorkerPool& pool_;
  const LookIn& look_in_;
  const unsigned threads_;
  const bool is_one_pair_;
  std::list<HardPair> hard_;
  std::atomic<bool> has_timed_out_ = false;
  CommonAnswer answer_;
};

}  // namespace

CommonAnswer run_common(const CommonQuery& query, const Graph& graph, const SearchTarget& target,
                        WorkerPool& pool, const LookIn& look_in) {
  if (graph.vertex_count() == 0) refuse("a query graph needs at least one vertex");
  Interrupt interrupt([&] { look_in({}); });
  const LabelledQuery labelled(graph, target.info().spec.directed, query.tells_rings, interrupt,
                               query.ignored);
  check_common_size(labelled.graph(), query.meaning.measure, "the query");
  return CommonRun(query, labelled, target, pool, look_in).run();
}

}  // namespace graphsieve
