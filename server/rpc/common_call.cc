#include "server/rpc/common_call.h"

#include <chrono>

#include "match/common/solver.h"
#include "proto/convert/graph_messages.h"
#include "server/common_query.h"
#include "server/common_smarts.h"
#include "server/label_hints.h"
#include "server/rpc/explanation_message.h"
#include "server/rpc/pattern_time.h"
#include "server/rpc/requests.h"
#include "server/vertex_names.h"

namespace graphsieve {
namespace {

// Well under the 4 MB that gRPC clients accept by default.
constexpr size_t kResponseBytes = 512 << 10;

CommonQuery query_from(const v1::CommonSubgraphRequest& request, bool has_molecules,
                       const Limits& limits) {
  const auto measure = enum_from<v1::Measure>(request.maximize(), v1::Measure_MAX, "maximize");
  const auto connectivity =
      enum_from<v1::Connectivity>(request.connectivity(), v1::Connectivity_MAX, "connectivity");
  CommonQuery query;
  const bool by_edges =
      measure == v1::MEASURE_UNSPECIFIED ? has_molecules : measure == v1::MEASURE_EDGES;
  query.meaning.measure = by_edges ? Measure::edges : Measure::vertices;
  query.meaning.connected = connectivity == v1::CONNECTIVITY_UNSPECIFIED
                                ? has_molecules
                                : connectivity == v1::CONNECTIVITY_CONNECTED;
  query.meaning.complete_rings = request.complete_rings();
  query.tells_rings = request.ring_matches_ring() || request.complete_rings();
  if (query.tells_rings && !has_molecules) {
    refuse(
        "--ring-matches-ring and --complete-rings are for molecules, but these are plain graphs");
  }
  query.ignored = {request.ignore_vertex_labels(), request.ignore_edge_labels()};
  query.top = request.top();
  query.min_similarity = request.min_similarity();
  if (!(query.min_similarity >= 0 && query.min_similarity <= 1)) {
    refuse("min_similarity is {}, but must be from 0 to 1", query.min_similarity);
  }
  query.timeout_seconds = timeout_from(request.timeout_seconds(), limits);
  query.algorithm =
      enum_from<CommonAlgorithm>(request.algorithm(), v1::CommonAlgorithm_MAX, "algorithm");
  query.threads = request.threads();
  query.use_bounds = !request.skip_index();
  query.tells_improvements = request.stream_improvements() && !request.summary_only();
  check_common_options(query.meaning, query.algorithm);
  return query;
}

using Clock = std::chrono::steady_clock;

double ms_since(Clock::time_point start) {
  return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

// So that the SMARTS of a common subgraph has wildcards there.
void drop_labels(Graph& graph, IgnoredLabels ignored) {
  const auto blanks = static_cast<uint32_t>(graph.tags.size());
  for (uint32_t tag = 0; tag < blanks; ++tag) {
    graph.tags.emplace_back(std::nullopt, graph.tags[tag].attributes());
  }
  for (uint32_t& tag : graph.vertex_tags) tag += ignored.of_vertices ? blanks : 0;
  for (Edge& edge : graph.edges) edge.tag += ignored.of_edges ? blanks : 0;
}

class CommonCall {
 public:
  CommonCall(const v1::CommonSubgraphRequest& request, Call& call)
      : request_(request),
        call_(call),
        target_(target_from(request.target(), call)),
        has_molecules_(target_.info().spec.content == Content::molecules),
        query_(query_from(request, has_molecules_, call.limits())),
        label_hints_(target_, [this] { call_.check_cancelled(); }),
        names_(target_) {}

  void answer(int pattern) {
    result_.set_pattern(pattern);
    try {
      const auto start = Clock::now();
      graph_ = query_graph_from(request_.patterns(pattern), target_.info().spec, call_.limits());
      if (query_.ignored.any()) drop_labels(graph_, query_.ignored);
      result_.mutable_variables()->Add(graph_.vertex_names.begin(), graph_.vertex_names.end());
      parse_ms_ = ms_since(start);
      add_answer(
          run_common(query_, graph_, target_, call_.pool(), [this](const auto& improvements) {
            call_.check_cancelled();
            for (const RankedGraph& found : improvements) add_hit(found, false);
            send();
          }));
    } catch (const Error& error) {
      if (error.code() != ErrorCode::invalid_argument) throw;
      if (!request_.skip_invalid_patterns()) refuse("pattern {}: {}", pattern, error.what());
      result_.set_rejection(error.what());
    }
    send();
  }

 private:
  void add_answer(const CommonAnswer& answer) {
    const auto start = Clock::now();
    if (!request_.summary_only()) {
      for (const RankedGraph& found : answer.graphs) add_hit(found, true);
    }
    v1::CommonSummary& summary = *result_.mutable_summary();
    summary.set_status(answer.is_proven ? v1::STATUS_COMPLETE : v1::STATUS_DEADLINE);
    summary.set_graphs(answer.graphs.size());
    summary.set_candidates(answer.candidates);
    summary.set_nodes(answer.nodes);
    summary.set_algorithm(std::string(name_of(query_.algorithm)));
    summary.set_search_ms(answer.search_ms);
    summary.set_measure(query_.meaning.measure == Measure::edges ? v1::MEASURE_EDGES
                                                                 : v1::MEASURE_VERTICES);
    if (request_.explain()) {
      *summary.mutable_explanation() =
          explanation_message(answer, query_, target_, call_.pool(), parse_ms_, ms_since(start));
    }
    add_hints(answer, summary);
    conclude_pattern(call_, request_.timeout_seconds(), summary);
  }

  // That two graphs differ in some labels is no news, unless it leaves them nothing in common.
  void add_hints(const CommonAnswer& answer, v1::CommonSummary& summary) {
    const bool is_typed = request_.patterns(static_cast<int>(result_.pattern())).has_text();
    const bool finds_none = answer.graphs.empty() || answer.graphs.front().common.size == 0;
    if (!answer.is_proven || !(is_typed || finds_none)) return;
    Graph labels = graph_;
    for (Tag& tag : labels.tags) tag = Tag(tag.label());
    for (std::string& hint : label_hints_.about(pattern_from(labels))) {
      summary.add_hints(std::move(hint));
    }
    if (finds_none && summary.hints_size() == 0 && !query_.ignored.any() &&
        std::ranges::count(labels.tags, Tag()) != 0 && !answer.graphs.empty()) {
      summary.add_hints(
          "having no label counts as a label here; --ignore-vertex-labels and "
          "--ignore-edge-labels compare structure alone");
    }
  }

  void add_hit(const RankedGraph& found, bool is_final) {
    v1::CommonHit& hit = is_final ? *result_.add_hits() : *result_.add_improvements();
    const GraphPlace place = found.standing.place;
    const auto ids = target_.ids(target_.info().segments[place.segment]);
    hit.set_graph_id(std::string(ids->id(place.position)));
    hit.set_size(found.common.size);
    hit.set_upper_bound(found.common.upper_bound);
    hit.set_similarity(found.standing.similarity());
    hit.set_larger_size(found.standing.larger);
    for (const VertexPair pair : found.common.pairs) {
      hit.add_pattern_vertices(pair.query);
      hit.add_graph_vertices(pair.graph);
    }
    hit.mutable_pattern_edges()->Add(found.common.edges.begin(), found.common.edges.end());
    if (has_molecules_) hit.set_smarts(smarts_of(graph_, found.common, query_.tells_rings));
    if (is_final) add_details(ids->serial(place.position), hit);
    bytes_ += hit.ByteSizeLong();
    if (bytes_ >= kResponseBytes) send();
  }

  void add_details(uint64_t serial, v1::CommonHit& hit) {
    if (request_.with_vertex_names() && !has_molecules_) {
      const std::vector<std::string>& names = names_.of(serial);
      for (const uint32_t vertex : hit.graph_vertices()) {
        if (!names.empty()) hit.add_graph_vertex_names(names[vertex]);
      }
    }
    const auto& keys = request_.with_properties();
    const bool with_smiles = request_.with_smiles() && has_molecules_;
    if (!with_smiles && keys.empty()) return;
    Graph details = target_.details(serial);
    if (with_smiles) hit.set_smiles(details.source.as_smiles());
    if (keys.empty()) return;
    std::erase_if(details.properties, [&](const Attribute& property) {
      return std::find(keys.begin(), keys.end(), property.key) == keys.end();
    });
    to_messages(details.properties, *hit.mutable_properties()->mutable_properties());
  }

  void send() {
    if (bytes_ == 0 && result_.end_case() == v1::CommonResult::END_NOT_SET) return;
    v1::CommonSubgraphResponse response;
    response.add_results()->Swap(&result_);
    result_.set_pattern(response.results(0).pattern());
    bytes_ = 0;
    call_.write(response);
  }

  const v1::CommonSubgraphRequest& request_;
  Call& call_;
  const SearchTarget target_;
  const bool has_molecules_;
  const CommonQuery query_;
  LabelHints label_hints_;
  VertexNameCache names_;
  Graph graph_;
  double parse_ms_ = 0;
  /// Not yet sent.
  v1::CommonResult result_;
  size_t bytes_ = 0;
};

}  // namespace

void answer_common(const v1::CommonSubgraphRequest& request, Call& call) {
  CommonCall common(request, call);
  for (int pattern = 0; pattern < request.patterns_size(); ++pattern) common.answer(pattern);
}

}  // namespace graphsieve
