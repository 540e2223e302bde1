#include "server/rpc/match_call.h"

#include "proto/convert/graph_messages.h"
#include "server/match_query.h"
#include "server/rpc/algorithm_request.h"
#include "server/rpc/requests.h"

namespace graphsieve {
namespace {

// Well under the 4 MB that gRPC clients accept by default.
constexpr size_t kResponseBytes = 512 << 10;
constexpr size_t kBytesPerResult = 64;

MatchQuery query_from(const v1::MatchRequest& request, const CollectionSpec& spec) {
  MatchQuery query;
  query.pattern_count = request.patterns_size();
  query.meaning = enum_from<Meaning>(request.meaning(), v1::Meaning_MAX, "meaning");
  const bool has_molecules = spec.content == Content::molecules;
  if (request.stereo() && !has_molecules)
    refuse("--stereo is for molecules, but these are plain graphs");
  if (request.stereo() && request.contained()) refuse("--stereo cannot be used with --contained");
  query.pattern_at = [&, options = QueryOptions{query.meaning, request.stereo()}](size_t position) {
    return pattern_from(request.patterns(static_cast<int>(position)), spec, options);
  };
  query.graph_at = [&](size_t position) {
    return query_graph_from(request.patterns(static_cast<int>(position)), spec);
  };
  query.report = enum_from<Report>(request.report(), v1::Report_MAX, "report");
  query.unique = request.unique();
  query.contained = request.contained();
  query.limit = request.limit();
  query.limit_per_graph = request.limit_per_graph();
  query.timeout_seconds = timeout_from(request.timeout_seconds());
  query.algorithm = algorithm_from(request.algorithm());
  query.threads = request.threads();
  query.use_index = !request.skip_index();
  query.lists_hits = !request.summary_only();
  query.with_smiles = request.with_smiles() && has_molecules;
  query.with_properties.assign(request.with_properties().begin(), request.with_properties().end());
  return query;
}

void to_message(Hits& hits, v1::HitBatch& message) {
  message.set_graph_ids(std::move(hits.ids));
  message.mutable_counts()->Reserve(static_cast<int>(hits.counts.size()));
  for (const Count count : hits.counts) {
    if (count.overflowed()) message.add_overflowed_entries(message.counts_size());
    message.add_counts(count.value());
  }
  message.mutable_mapping_sizes()->Add(hits.mapping_sizes.begin(), hits.mapping_sizes.end());
  message.mutable_mappings()->Add(hits.mappings.begin(), hits.mappings.end());
  message.set_smiles(std::move(hits.smiles));
  for (const Attributes& properties : hits.properties) {
    to_messages(properties, *message.add_properties()->mutable_properties());
  }
}

void to_message(const MatchSummary& summary, const MatchQuery& query, v1::MatchSummary& message) {
  message.set_status(summary.completion == Completion::complete ? v1::STATUS_COMPLETE
                     : summary.completion == Completion::limit  ? v1::STATUS_LIMIT
                                                                : v1::STATUS_DEADLINE);
  message.set_graphs(summary.graphs);
  message.set_mappings(summary.mappings.value());
  message.set_mappings_overflowed(summary.mappings.overflowed());
  message.set_candidates(summary.candidates);
  message.set_nodes(summary.nodes);
  message.set_algorithm(std::string(query.algorithm.name()));
  message.set_search_ms(summary.search_ms);
  message.mutable_hints()->Add(summary.hints.begin(), summary.hints.end());
  for (const auto& [name, value] : summary.figures) {
    v1::Figure& figure = *message.add_figures();
    figure.set_name(name);
    figure.set_value(value);
  }
}

}  // namespace

void answer_match(const v1::MatchRequest& request, Backend backend,
                  const std::function<bool(const v1::MatchResponse&)>& write,
                  const std::function<bool()>& is_cancelled) {
  const SearchTarget target = target_from(request.target(), backend, is_cancelled);
  const MatchQuery query = query_from(request, target.info().spec);

  v1::MatchResponse response;
  size_t bytes = 0;
  const auto send = [&] {
    if (response.results_size() != 0 && !write(response)) throw Interrupted{};
    response.Clear();
    bytes = 0;
  };
  run_match(query, target, backend.pool(), [&](std::vector<MatchResult>& results) {
    if (is_cancelled()) throw Interrupted{};
    for (MatchResult& result : results) {
      if (result.rejection && !request.skip_invalid_patterns()) {
        send();
        refuse("pattern {}: {}", result.pattern, *result.rejection);
      }
      v1::MatchResult& message = *response.add_results();
      message.set_pattern(result.pattern);
      bytes += kBytesPerResult + result.hits.bytes();
      if (result.hits.entries != 0) to_message(result.hits, *message.mutable_hits());
      if (result.summary) to_message(*result.summary, query, *message.mutable_summary());
      if (result.rejection) message.set_rejection(*result.rejection);
      if (bytes >= kResponseBytes) send();
    }
    send();
    return true;
  });
}

}  // namespace graphsieve
