#include "server/rpc/common_call.h"

#include "match/common/solver.h"
#include "proto/convert/graph_messages.h"
#include "server/common_query.h"
#include "server/common_smarts.h"
#include "server/rpc/requests.h"

namespace graphsieve {
namespace {

// Well under the 4 MB that gRPC clients accept by default.
constexpr size_t kResponseBytes = 512 << 10;

CommonQuery query_from(const v1::CommonSubgraphRequest& request, bool has_molecules) {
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
  query.top = request.top();
  query.min_similarity = request.min_similarity();
  if (!(query.min_similarity >= 0 && query.min_similarity <= 1)) {
    refuse("min_similarity is {}, but must be from 0 to 1", query.min_similarity);
  }
  query.timeout_seconds = timeout_from(request.timeout_seconds());
  query.algorithm =
      enum_from<CommonAlgorithm>(request.algorithm(), v1::CommonAlgorithm_MAX, "algorithm");
  query.threads = request.threads();
  query.use_bounds = !request.skip_index();
  query.tells_improvements = request.stream_improvements() && !request.summary_only();
  check_common_options(query.meaning, query.algorithm);
  return query;
}

class CommonCall {
 public:
  using Write = std::function<bool(const v1::CommonSubgraphResponse&)>;

  CommonCall(const v1::CommonSubgraphRequest& request, Backend backend, const Write& write,
             const std::function<bool()>& is_cancelled)
      : request_(request),
        pool_(backend.pool()),
        write_(write),
        is_cancelled_(is_cancelled),
        target_(target_from(request.target(), backend, is_cancelled)),
        has_molecules_(target_.info().spec.content == Content::molecules),
        query_(query_from(request, has_molecules_)) {}

  void answer(int pattern) {
    result_.set_pattern(pattern);
    try {
      graph_ = query_graph_from(request_.patterns(pattern), target_.info().spec);
      add_answer(run_common(query_, graph_, target_, pool_, [this](const auto& improvements) {
        if (is_cancelled_()) throw Interrupted{};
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

  void add_details(uint64_t serial, v1::CommonHit& hit) const {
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
    if (!write_(response)) throw Interrupted{};
  }

  const v1::CommonSubgraphRequest& request_;
  WorkerPool& pool_;
  const Write& write_;
  const std::function<bool()>& is_cancelled_;
  const SearchTarget target_;
  const bool has_molecules_;
  const CommonQuery query_;
  Graph graph_;
  /// Not yet sent.
  v1::CommonResult result_;
  size_t bytes_ = 0;
};

}  // namespace

void answer_common(const v1::CommonSubgraphRequest& request, Backend backend,
                   const std::function<bool(const v1::CommonSubgraphResponse&)>& write,
                   const std::function<bool()>& is_cancelled) {
  CommonCall call(request, backend, write, is_cancelled);
  for (int pattern = 0; pattern < request.patterns_size(); ++pattern) call.answer(pattern);
}

}  // namespace graphsieve
