#include "server/common_worker.h"

#include "graph/error.h"
#include "server/similar_candidates.h"

namespace graphsieve {
namespace {

// A few milliseconds: enough for nearly every pair of molecules.
constexpr uint64_t kScanNodes = 50'000;
// A single pair keeps nothing waiting, and gets to the heuristics sooner.
constexpr uint64_t kFirstLookNodes = 2'000;
constexpr size_t kPrefetchDistance = 4;

}  // namespace

CommonWorker::CommonWorker(const CommonJob& job, std::function<void(bool)> check)
    : job_(job),
      interrupt_([this, check = std::move(check)] {
        check(searching_ != nullptr);
        if (searching_ == nullptr || !job_.options.tells_improvements) return;
        const Incumbent::State state = searching_->state();
        const std::pair known(state.size, state.ceiling);
        if (std::exchange(told_, known) != known) offer(*searching_);
      }),
      solver_(job.query, job.options.meaning, job.options.algorithm, interrupt_) {}

void CommonWorker::open_segment(uint32_t segment) {
  if (segment == segment_) return;
  const SegmentInfo& info = job_.target.info().segments[segment];
  table_ = job_.target.kinds(info, interrupt_);
  graphs_ = job_.target.graphs(info, interrupt_);
  labels_.emplace(job_.query, *table_, interrupt_);
  segment_ = segment;
}

const Bar& CommonWorker::bar() {
  if (const uint64_t version = job_.ranking.version(); version != bar_version_) {
    if (job_.options.use_bounds) bar_ = job_.ranking.bar();
    bar_version_ = version;
  }
  return bar_;
}

uint32_t CommonWorker::read(GraphPlace place) {
  open_segment(place.segment);
  graph_ = &labels_->read((*graphs_)[place.position], interrupt_);
  const Measure measure = job_.options.meaning.measure;
  current_ = {0, std::max(size_in(measure, *graph_), size_in(measure, job_.query.graph())), place};
  return bar().floor_for(current_.larger, place);
}

bool CommonWorker::fits() const {
  return fits_common_search(*graph_, job_.options.meaning.measure);
}

void CommonWorker::offer(const Incumbent& incumbent) {
  CommonSubgraph common =
      finished(incumbent.best(), job_.query, *graph_, job_.options.meaning.measure);
  job_.ranking.offer({{common.size, current_.larger, current_.place}, std::move(common)});
}

template <typename Search>
void CommonWorker::search_with(Incumbent& incumbent, const Search& search) {
  solver_.load(*graph_, incumbent);
  searching_ = &incumbent;
  told_ = {};
  try {
    search();
  } catch (const Interrupted&) {
    offer(incumbent);
    throw;
  }
  searching_ = nullptr;
}

void CommonWorker::scan(GraphPlace first, uint32_t end, CommonAnswer& answer,
                        std::list<HardPair>& hard) {
  open_segment(first.segment);
  const SegmentInfo& segment = job_.target.info().segments[first.segment];
  // The index counts by label.
  const bool uses_index = job_.options.use_bounds && !job_.options.ignored.any();
  const auto index = uses_index ? job_.target.index(segment, interrupt_) : nullptr;
  PromisingGraphs promising({job_.query, job_.options.meaning, segment, table_->kinds(), *graphs_,
                             *labels_, index.get(), first, end},
                            interrupt_);
  for (auto hopes = promising.next(bar()); !hopes.empty(); hopes = promising.next(bar())) {
    compare_briefly(hopes, answer, hard);
  }
}

void CommonWorker::compare_briefly(const std::vector<Standing>& hopes, CommonAnswer& answer,
                                   std::list<HardPair>& hard) {
  const uint64_t nodes = job_.target.info().graph_count == 1 ? kFirstLookNodes : kScanNodes;
  for (size_t i = 0; i < hopes.size(); ++i) {
    interrupt_.tick();
    if (!bar().admits(hopes[i])) continue;
    (*graphs_)[hopes[std::min(i + kPrefetchDistance, hopes.size() - 1)].place.position].prefetch();
    const uint32_t floor = read(hopes[i].place);
    if (floor > hopes[i].size) continue;
    ++answer.candidates;
    Incumbent incumbent(floor, hopes[i].size);
    if (fits()) search_with(incumbent, [&] { solver_.walk(incumbent, nodes); });
    const Incumbent::State state = incumbent.state();
    answer.nodes += state.nodes;
    if (state.size >= floor && (fits() || state.is_settled())) offer(incumbent);
    if (state.is_settled()) continue;
    hard.emplace_back(Standing{state.ceiling, current_.larger, current_.place})
        .incumbent.adopt(incumbent.best());
  }
}

void CommonWorker::advance(HardPair& pair, uint64_t nodes, bool must_fit) {
  pair.incumbent.raise_floor(read(pair.hope.place));
  if (pair.incumbent.is_settled() || fits()) {
    if (fits()) search_with(pair.incumbent, [&] { solver_.solve(pair.incumbent, nodes); });
    offer(pair.incumbent);
  } else if (must_fit) {
    const auto ids = job_.target.ids(job_.target.info().segments[segment_]);
    check_common_size(*graph_, job_.options.meaning.measure,
                      fmt::format("graph \"{}\"", shortened(ids->id(current_.place.position))));
  }
}

void CommonWorker::join(HardPair& pair, bool is_shared) {
  read(pair.hope.place);
  search_with(pair.incumbent, [&] { solver_.join(pair.incumbent, is_shared); });
}

void CommonWorker::conclude(HardPair& pair) {
  read(pair.hope.place);
  offer(pair.incumbent);
}

void CommonWorker::find_again(const Standing& proven) {
  read(proven.place);
  Incumbent incumbent(proven.size, proven.size);
  search_with(incumbent, [&] { solver_.join(incumbent, false); });
  offer(incumbent);
}

}  // namespace graphsieve
