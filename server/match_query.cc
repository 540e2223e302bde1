// A query is cut into units: for each pattern, each segment, in as many slices as it takes to keep
// the threads busy. Units run side by side and may overshoot a limit; their output is put back in
// order, and only there are limits and summaries settled. So threads never change an answer.

#include "server/match_query.h"

#include <algorithm>
#include <atomic>
#include <variant>

#include "graph/error.h"
#include "server/ordered_work.h"
#include "server/query_crew.h"
#include "server/segment_search.h"

namespace graphsieve {
namespace {

using Clock = std::chrono::steady_clock;

constexpr uint64_t kUnitsPerThread = 8;
constexpr auto kLongestHitDelay = std::chrono::milliseconds(10);

struct Slice {
  /// Null for the one slice of an empty target, which only checks the pattern.
  const SegmentInfo* segment;
  uint32_t begin;
  uint32_t end;
};

std::vector<Slice> cut_into_slices(const CollectionInfo& info, const MatchQuery& query,
                                   unsigned threads) {
  if (info.segments.empty()) return {{nullptr, 0, 0}};
  // Slices share the index's work, which an explanation must see done for all it tells of.
  const uint64_t wanted =
      threads == 1 || query.explains ? 1 : threads * kUnitsPerThread / query.pattern_count;
  std::vector<Slice> slices;
  for (const SegmentInfo& segment : info.segments) {
    const uint64_t size = segment.graph_count;
    const uint64_t count =
        std::clamp<uint64_t>(wanted * segment.live_count() / info.graph_count, 1, size);
    for (uint64_t i = 0; i < count; ++i) {
      slices.push_back({&segment, static_cast<uint32_t>(size * i / count),
                        static_cast<uint32_t>(size * (i + 1) / count)});
    }
  }
  return slices;
}

struct Chunk {
  size_t pattern = 0;
  Findings findings;
  bool ends_unit = false;
  bool ends_pattern = false;
  bool timed_out = false;
  std::optional<std::string> rejection;
  std::vector<std::string> hints;
  /// Of the whole unit so far, since a limit may make any chunk the last that counts.
  std::unique_ptr<Explanation> explanation;

  size_t bytes() const { return sizeof(Chunk) + findings.hits.bytes(); }
};

// A pattern, or the graph that `contained` looks inside.
using Subject = std::variant<PatternShape, PackedRun>;

// What the units of one pattern share.
struct PatternState {
  std::mutex mutex;
  std::shared_ptr<const Subject> subject;
  SharedCandidates candidates;
  size_t finished_units = 0;
  /// Units after this one can add nothing to the answer.
  std::atomic<uint64_t> last_useful_unit = UINT64_MAX;
  Stopwatch time_spent;
  Stopwatch search_time;

  void end_at(uint64_t unit) {
    const std::lock_guard lock(mutex);
    last_useful_unit = std::min(last_useful_unit.load(), unit);
  }
};

class MatchRun {
 public:
  MatchRun(const MatchQuery& query, const SearchTarget& target, WorkerPool& pool)
      : query_(query),
        target_(target),
        threads_(query.threads == 0 ? pool.seats() : std::min(query.threads, pool.seats())),
        slices_(cut_into_slices(target.info(), query, threads_)),
        states_(query.pattern_count),
        work_(pool, query.pattern_count * slices_.size()),
        crew_(pool, [this] { return threads_ - work_.running_lanes(); }) {}

  void run(const std::function<bool(std::vector<MatchResult>&)>& deliver) {
    std::vector<MatchResult> results;
    work_.run(
        threads_, [this](uint64_t unit) { run_unit(unit); },
        [&](std::vector<Chunk>& chunks) {
          results.clear();
          for (Chunk& chunk : chunks) settle(chunk, results);
          return deliver(results) && next_pattern_ < query_.pattern_count;
        });
  }

 private:
  // Two units may both prepare it; that is safer than one waiting, seated, for the other.
  std::shared_ptr<const Subject> subject_of(size_t pattern, Interrupt& interrupt) {
    PatternState& state = states_[pattern];
    if (const std::lock_guard lock(state.mutex); state.subject) return state.subject;
    const bool directed = target_.info().spec.directed;
    std::shared_ptr<const Subject> subject;
    if (query_.contained) {
      const Graph host = query_.graph_at(pattern);
      if (host.vertex_count() == 0) refuse("a query graph needs at least one vertex");
      subject = std::make_shared<const Subject>(pack({&host, 1}, directed, interrupt));
    } else {
      subject = std::make_shared<const Subject>(
          PatternShape(query_.pattern_at(pattern), directed, interrupt));
    }
    const std::lock_guard lock(state.mutex);
    return state.subject = subject;
  }

  void run_unit(uint64_t unit) {
    Chunk last;
    last.pattern = unit / slices_.size();
    last.ends_unit = true;
    last.ends_pattern = (unit + 1) % slices_.size() == 0;
    PatternState& state = states_[last.pattern];
    work_.look_up();
    if (unit <= state.last_useful_unit) search(unit, state, last);
    if (const std::lock_guard lock(state.mutex); ++state.finished_units == slices_.size()) {
      state.subject.reset();
      state.candidates.clear();
    }
    work_.finish(unit, std::move(last));
  }

  void search(uint64_t unit, PatternState& state, Chunk& last) {
    const Stopwatch::Run spending(state.time_spent);
    const Stopwatch::Run searching(state.search_time);
    auto last_emitted = Clock::now();
    Explainer explainer(query_.explains);
    HitRecorder recorder(query_, target_, [&](Findings findings) {
      const Explainer::Aside waiting(explainer, Phase::wait);
      const auto not_spending = state.time_spent.pause();
      const auto not_searching = state.search_time.pause();
      Chunk chunk;
      chunk.pattern = last.pattern;
      chunk.findings = std::move(findings);
      chunk.explanation = explainer.so_far();
      work_.emit(unit, std::move(chunk));
      last_emitted = Clock::now();
    });
    Interrupt interrupt([&] {
      work_.look_up();
      const bool is_late =
          query_.timeout_seconds > 0 && state.time_spent.seconds() > query_.timeout_seconds;
      if (is_late || unit > state.last_useful_unit) throw Interrupted{};
      if (Clock::now() - last_emitted > kLongestHitDelay) recorder.flush();
    });

    try {
      const auto subject = subject_of(last.pattern, interrupt);
      const auto* pattern = std::get_if<PatternShape>(subject.get());
      if (pattern != nullptr && unit % slices_.size() == 0) last.hints = pattern->pattern().hints;
      if (const Slice& slice = slices_[unit % slices_.size()]; slice.segment != nullptr) {
        interrupt.check_now();
        const SegmentSearch search{query_,
                                   target_,
                                   *slice.segment,
                                   slice.begin,
                                   slice.end,
                                   recorder,
                                   state.search_time,
                                   interrupt,
                                   explainer,
                                   state.candidates,
                                   threads_ > 1 ? &crew_ : nullptr};
        if (pattern != nullptr) {
          search.find(*pattern);
        } else {
          search.find_contained(std::get<PackedRun>(*subject));
        }
      }
    } catch (const Interrupted&) {
      last.timed_out = true;
    } catch (const Error& error) {
      if (error.code() != ErrorCode::invalid_argument) throw;
      last.rejection = error.what();
    }
    if (last.timed_out || last.rejection || recorder.is_sated()) state.end_at(unit);
    last.findings = recorder.take_rest();
    last.explanation = explainer.so_far();
  }

  // Adds the next chunk in order to its pattern's answer.
  void settle(Chunk& chunk, std::vector<MatchResult>& results) {
    if (chunk.pattern != next_pattern_) return;
    Hits& hits = chunk.findings.hits;
    if (query_.limit != 0 && summary_.graphs + hits.new_graphs() > query_.limit) {
      hits.truncate(hits.entries - (summary_.graphs + hits.new_graphs() - query_.limit));
      chunk.timed_out = false;
    }
    summary_.graphs += hits.new_graphs();
    summary_.mappings += hits.mapping_count();
    summary_.candidates += chunk.findings.candidates;
    summary_.nodes += chunk.findings.nodes;
    summary_.hints.insert(summary_.hints.end(), chunk.hints.begin(), chunk.hints.end());
    keep_highest(summary_.figures, chunk.findings.figures);
    const bool is_sated =
        query_.limit != 0 && summary_.graphs == query_.limit && !hits.ends_within_graph;
    // One thread would not have come as far as the graph that was refused.
    if (is_sated) chunk.rejection.reset();
    if (chunk.findings.limited || is_sated) summary_.completion = Completion::limit;
    if (chunk.timed_out) summary_.completion = Completion::deadline;

    MatchResult result;
    result.pattern = chunk.pattern;
    if (query_.lists_hits) result.hits = std::move(hits);
    const bool ends = chunk.ends_pattern || is_sated || chunk.timed_out || chunk.rejection;
    if (query_.explains && (ends || chunk.ends_unit)) {
      if (!summary_.explanation) summary_.explanation = std::make_unique<Explanation>();
      if (chunk.explanation) summary_.explanation->add(*chunk.explanation);
    }
    if (ends) {
      PatternState& state = states_[next_pattern_++];
      if (!chunk.ends_pattern) state.end_at(0);
      summary_.search_ms = 1000 * state.search_time.seconds();
      result.rejection = std::move(chunk.rejection);
      if (!result.rejection) result.summary = std::move(summary_);
      summary_ = {};
    }
    if (ends || result.hits.entries != 0) results.push_back(std::move(result));
  }

  const MatchQuery& query_;
  const SearchTarget& target_;
  const unsigned threads_;
  const std::vector<Slice> slices_;
  std::vector<PatternState> states_;
  OrderedWork<Chunk> work_;
  QueryCrew crew_;

  // The calling thread's alone.
  size_t next_pattern_ = 0;
  MatchSummary summary_;
};

}  // namespace

void run_match(const MatchQuery& query, const SearchTarget& target, WorkerPool& pool,
               const std::function<bool(std::vector<MatchResult>&)>& deliver) {
  if (query.pattern_count != 0) MatchRun(query, target, pool).run(deliver);
}

}  // namespace graphsieve
