#include "server/segment_search.h"

#include <numeric>

#include "graph/chem/vocabulary.h"
#include "graph/error.h"
#include "index/candidates.h"
#include "index/contained.h"
#include "match/subgraph/pattern_conditions.h"

namespace graphsieve {
namespace {

constexpr size_t kPrefetchDistance = 4;

struct Filters {
  std::shared_ptr<const KindTable> kinds;
  /// Null if there is none or the query wants none.
  std::shared_ptr<const SegmentIndex> index;
};

// Reading from the store is no part of the search's time.
class Loading {
 public:
  explicit Loading(const SegmentSearch& search)
      : pause_(search.search_time.pause()), aside_(search.explainer, Phase::load) {}

 private:
  Stopwatch::Run pause_;
  Explainer::Aside aside_;
};

Filters load_filters(const SegmentSearch& search) {
  const Loading loading(search);
  return {search.target.kinds(search.segment, search.interrupt),
          search.query.use_index ? search.target.index(search.segment, search.interrupt) : nullptr};
}

std::shared_ptr<const PackedGraphs> load_graphs(const SegmentSearch& search) {
  const Loading loading(search);
  return search.target.graphs(search.segment, search.interrupt);
}

// The search's positions that are not deleted and, if there are `candidates`, are among them.
std::vector<uint32_t> begin_recording(const SegmentSearch& search, const GraphSet* candidates) {
  std::vector<uint32_t> positions;
  if (candidates != nullptr) {
    positions = candidates->positions();
    positions.erase(std::ranges::lower_bound(positions, search.end), positions.end());
    positions.erase(positions.begin(), std::ranges::lower_bound(positions, search.begin));
  } else {
    positions.resize(search.end - search.begin);
    std::iota(positions.begin(), positions.end(), search.begin);
  }
  if (search.segment.deleted) {
    std::erase_if(positions,
                  [&](uint32_t position) { return search.segment.is_deleted(position); });
  }
  if (!positions.empty() && search.query.lists_hits) {
    const Loading loading(search);
    search.recorder.begin_segment(search.target.ids(search.segment));
  }
  return positions;
}

MatchTask task_for(const SegmentSearch& search, const CompiledPattern& pattern,
                   Conditions* conditions = nullptr) {
  return {.pattern = pattern,
          .report = search.query.report,
          .unique = search.query.unique,
          .limit = search.query.limit_per_graph,
          .sink = &search.recorder,
          .conditions = conditions,
          .crew = search.crew};
}

// The kinds, under their own numbers, with `tag` in place of each tag that is ignored.
Kinds retagged(Kinds kinds, IgnoredLabels ignored, uint32_t tag) {
  if (ignored.of_vertices) {
    for (VertexKind& kind : kinds.vertices) kind.tag = tag;
  }
  if (ignored.of_edges) {
    for (Strand& strand : kinds.strands) strand.tag = tag;
  }
  return kinds;
}

}  // namespace

void SegmentSearch::find(const PatternShape& pattern) const {
  const FilterTrace trace = explainer.begin_filtering(segment, begin, end);
  explainer.enter(Phase::compile);
  const Filters filters = load_filters(*this);
  const BoundPattern bound(pattern, *filters.kinds, query.meaning, interrupt);
  explainer.enter(Phase::filter);
  const auto filter = [&] { return candidates(*filters.index, bound, interrupt, trace); };
  const auto found = filters.index ? shared.of(segment, filter) : nullptr;
  const bool index_answers =
      found && found->hits && query.report == Report::graphs && query.algorithm.yields_to_index();

  const std::vector<uint32_t> positions = begin_recording(*this, found ? &found->graphs : nullptr);
  std::shared_ptr<const PackedGraphs> graphs;
  std::unique_ptr<Conditions> conditions;
  std::unique_ptr<Matcher> matcher;
  const Explainer::Watch watch(explainer, matcher);
  explainer.enter(Phase::match);
  for (size_t i = 0; i < positions.size() && !recorder.is_sated(); ++i) {
    if (index_answers && found->hits->contains(positions[i])) {
      interrupt.tick();
      explainer.add_index_hit();
      recorder.add_hit(positions[i]);
      continue;
    }
    interrupt.tick(16);
    if (!matcher) {
      conditions = conditions_of(bound, interrupt);
      matcher = query.algorithm.make_matcher(task_for(*this, bound.compiled(), conditions.get()),
                                             interrupt);
      graphs = load_graphs(*this);
    }
    (*graphs)[positions[std::min(i + kPrefetchDistance, positions.size() - 1)]].prefetch();
    try {
      recorder.search(positions[i], *matcher, (*graphs)[positions[i]]);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::invalid_argument) throw;
      refuse("in graph \"{}\": {}", shortened(target.ids(segment)->id(positions[i])), error.what());
    }
  }
  if (matcher) recorder.add_figures(*matcher);
}

void SegmentSearch::find_contained(const PackedRun& host) const {
  const FilterTrace trace = explainer.begin_filtering(segment, begin, end);
  explainer.enter(Phase::compile);
  const Filters filters = load_filters(*this);
  std::vector<Predicate> predicates;
  for (const Tag& tag : filters.kinds->tags()) {
    interrupt.tick(16);
    predicates.push_back(target.info().spec.content == Content::molecules
                             ? chem::predicate_as_query(tag, query.meaning)
                             : predicate_from(Tag(tag.label())));
  }
  std::optional<Kinds> blanked;
  if (query.ignored.any()) {
    blanked = retagged(filters.kinds->kinds(), query.ignored, predicates.size());
    predicates.emplace_back();
  }
  const Kinds& kinds = blanked ? *blanked : filters.kinds->kinds();
  const AllowedKinds allowed(kinds, predicates, host.table, query.meaning, interrupt);
  explainer.enter(Phase::filter);
  const PackedGraph host_graph = host.graphs[0];
  SimpleGraphBuffer scratch;
  std::optional<GraphSet> found;
  if (filters.index) {
    found = contained_candidates(*filters.index, allowed,
                                 host_graph.simple(host.table.kinds(), scratch), interrupt);
    if (trace) trace(FilterStep::features, *found);
  }

  explainer.enter(Phase::match);
  std::shared_ptr<const PackedGraphs> graphs;
  for (const uint32_t position : begin_recording(*this, found ? &*found : nullptr)) {
    if (recorder.is_sated()) return;
    if (!graphs) graphs = load_graphs(*this);
    const PackedGraph stored = (*graphs)[position];
    interrupt.tick(16 + uint64_t{8} * stored.vertex_count());
    if (stored.vertex_count() == 0 || stored.vertex_count() > host_graph.vertex_count()) continue;
    const CompiledPattern compiled{stored.simple(kinds, scratch), &allowed};
    const auto matcher = query.algorithm.make_matcher(task_for(*this, compiled), interrupt);
    const Explainer::Watch watch(explainer, matcher);
    recorder.search(position, *matcher, host_graph);
    recorder.add_figures(*matcher);
  }
}

}  // namespace graphsieve
