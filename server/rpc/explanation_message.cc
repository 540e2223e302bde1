#include "server/rpc/explanation_message.h"

#include "match/common/solver.h"
#include "server/common_query.h"
#include "server/explanation.h"
#include "server/match_query.h"

namespace graphsieve {
namespace {

// In the order of their enums.
constexpr std::array<const char*, kFilterSteps> kStepNames{"labels", "features", "alternatives",
                                                           "kinds", "recursion"};
constexpr std::array kPhaseNames{"parse", "load", "compile", "filter", "match"};

v1::Explanation begin(unsigned threads, const SearchTarget& target, const WorkerPool& pool) {
  v1::Explanation message;
  message.set_threads(threads == 0 ? pool.seats() : std::min(threads, pool.seats()));
  message.set_segments(target.info().segments.size());
  return message;
}

void add_filter(v1::Explanation& message, const char* name, uint64_t graphs) {
  v1::Explanation::Filter& filter = *message.add_filters();
  filter.set_name(name);
  filter.set_graphs(graphs);
}

void add_strategy(v1::Explanation& message, const PlanNote& note) {
  if (note.graphs == 0) return;
  v1::Explanation::Strategy& strategy = *message.add_strategies();
  strategy.set_name(note.strategy);
  strategy.set_graphs(note.graphs);
  strategy.mutable_order()->Add(note.order.begin(), note.order.end());
}

void add_phase(v1::Explanation& message, const char* name, double ms) {
  v1::Explanation::Phase& phase = *message.add_phases();
  phase.set_name(name);
  phase.set_ms(ms);
}

}  // namespace

v1::Explanation explanation_message(const MatchSummary& summary, const MatchQuery& query,
                                    const SearchTarget& target, const WorkerPool& pool) {
  const Explanation& notes = *summary.explanation;
  v1::Explanation message = begin(query.threads, target, pool);
  add_filter(message, "all", target.info().graph_count);
  if (notes.graphs < target.info().graph_count) add_filter(message, "reached", notes.graphs);
  for (size_t step = 0; step < kFilterSteps; ++step) {
    if (notes.is_applied[step]) add_filter(message, kStepNames[step], notes.left[step]);
  }
  add_filter(message, "hits", summary.graphs);

  add_strategy(message, {"index", notes.index_hits});
  for (PlanNote note : notes.plans) {
    // There each stored graph is a pattern, with an order of its own.
    if (query.contained) note.order.clear();
    add_strategy(message, note);
  }
  if (notes.plans.empty()) {
    add_strategy(message,
                 {std::string(query.algorithm.name()), summary.candidates - notes.index_hits});
  }
  for (size_t phase = 0; phase < kPhaseNames.size(); ++phase) {
    add_phase(message, kPhaseNames[phase], 1000 * notes.seconds[phase]);
  }
  return message;
}

v1::Explanation explanation_message(const CommonAnswer& answer, const CommonQuery& query,
                                    const SearchTarget& target, const WorkerPool& pool,
                                    double parse_ms, double report_ms) {
  v1::Explanation message = begin(query.threads, target, pool);
  add_filter(message, "all", target.info().graph_count);
  if (query.use_bounds) add_filter(message, "bounds", answer.candidates);
  add_filter(message, "hits", answer.graphs.size());
  add_strategy(message, {std::string(name_of(query.algorithm)), answer.candidates});
  add_phase(message, "parse", parse_ms);
  add_phase(message, "search", answer.search_ms);
  add_phase(message, "report", report_ms);
  return message;
}

}  // namespace graphsieve
