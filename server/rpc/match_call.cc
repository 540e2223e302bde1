#include "server/rpc/match_call.h"

#include <algorithm>
#include <numeric>

#include "proto/convert/graph_messages.h"
#include "server/label_hints.h"
#include "server/match_query.h"
#include "server/rpc/algorithm_request.h"
#include "server/rpc/explanation_message.h"
#include "server/rpc/pattern_time.h"
#include "server/rpc/requests.h"
#include "server/vertex_names.h"

namespace graphsieve {
namespace {

// Well under the 4 MB that gRPC clients accept by default.
constexpr size_t kResponseBytes = 512 << 10;
constexpr size_t kBytesPerResult = 64;

MatchQuery query_from(const v1::MatchRequest& request, const CollectionSpec& spec,
                      const Limits& limits) {
  MatchQuery query;
  query.pattern_count = request.patterns_size();
  query.meaning = enum_from<Meaning>(request.meaning(), v1::Meaning_MAX, "meaning");
  const bool has_molecules = spec.content == Content::molecules;
  if (request.stereo() && !has_molecules)
    refuse("--stereo is for molecules, but these are plain graphs");
  if (request.stereo() && request.contained()) refuse("--stereo cannot be used with --contained");
  query.ignored = {request.ignore_vertex_labels(), request.ignore_edge_labels()};
  if (request.stereo() && query.ignored.any()) refuse("--stereo needs the labels that are ignored");
  query.pattern_at = [&, options = QueryOptions{query.meaning, request.stereo()},
                      ignored = query.ignored](size_t position) {
    return without_labels(
        pattern_from(request.patterns(static_cast<int>(position)), spec, limits, options), ignored);
  };
  query.graph_at = [&](size_t position) {
    return query_graph_from(request.patterns(static_cast<int>(position)), spec, limits);
  };
  query.report = enum_from<Report>(request.report(), v1::Report_MAX, "report");
  query.unique = request.unique();
  query.contained = request.contained();
  query.limit = request.limit();
  query.limit_per_graph = request.limit_per_graph();
  query.timeout_seconds = timeout_from(request.timeout_seconds(), limits);
  query.algorithm = algorithm_from(request.algorithm());
  query.threads = request.threads();
  query.use_index = !request.skip_index();
  query.lists_hits = !request.summary_only();
  query.with_smiles = request.with_smiles() && has_molecules;
  query.with_properties.assign(request.with_properties().begin(), request.with_properties().end());
  query.with_serials = request.with_vertex_names() && !has_molecules;
  query.explains = request.explain();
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

class MatchCall {
 public:
  MatchCall(const v1::MatchRequest& request, Call& call)
      : request_(request),
        call_(call),
        target_(target_from(request.target(), call)),
        query_(query_from(request, target_.info().spec, call.limits())),
        label_hints_(target_, [this] { call_.check_cancelled(); }),
        names_(target_) {}

  void answer() {
    run_match(query_, target_, call_.pool(), [this](std::vector<MatchResult>& results) {
      call_.check_cancelled();
      for (MatchResult& result : results) {
        add(result);
        if (bytes_ >= kResponseBytes) send();
      }
      send();
      return true;
    });
  }

 private:
  void add(MatchResult& result) {
    if (result.rejection && !request_.skip_invalid_patterns()) {
      send();
      refuse("pattern {}: {}", result.pattern, *result.rejection);
    }
    begin_piece(result.pattern);
    const auto has_names = [&](uint64_t serial) { return !names_.of(serial).empty(); };
    if (std::ranges::any_of(result.hits.serials, has_names)) {
      add_named_hits(result.hits);
    } else if (result.hits.entries != 0) {
      bytes_ += result.hits.bytes();
      to_message(result.hits, *piece_->mutable_hits());
    }
    if (result.summary) add_summary(*result.summary, *piece_->mutable_summary());
    if (result.rejection) piece_->set_rejection(*result.rejection);
  }

  void begin_piece(size_t pattern) {
    piece_ = response_.add_results();
    piece_->set_pattern(pattern);
    bytes_ += kBytesPerResult;
    if (std::exchange(pattern_, pattern) == pattern) return;
    variables_ = variables_within(request_.patterns(static_cast<int>(pattern)), call_.limits());
    piece_->mutable_variables()->Add(variables_.begin(), variables_.end());
    if (!variables_.empty()) bytes_ += piece_->ByteSizeLong();
  }

  // Names may outweigh their mappings many times over, so the batch is cut anew.
  void add_named_hits(const Hits& hits) {
    std::span<const uint32_t> rest = hits.mappings;
    std::string_view ids = hits.ids;
    for (uint32_t entry = 0; entry < hits.entries; ++entry) {
      const std::vector<std::string>& names = names_.of(hits.serials[entry]);
      const std::string_view id_line = ids.substr(0, ids.find('\n') + 1);
      ids.remove_prefix(id_line.size());
      const uint32_t size = hits.mapping_sizes[entry];
      for (uint64_t left = hits.counts[entry].value(); left != 0;) {
        if (bytes_ >= kResponseBytes && piece_->has_hits()) {
          send();
          begin_piece(pattern_);
        }
        const uint64_t count = mappings_that_fit(rest.first(left * size), size, names);
        v1::HitBatch& batch = *piece_->mutable_hits();
        batch.mutable_graph_ids()->append(id_line);
        batch.add_counts(count);
        batch.add_mapping_sizes(size);
        const auto images = rest.first(count * size);
        batch.mutable_mappings()->Add(images.begin(), images.end());
        name_vertices(images, names, *batch.add_vertex_names());
        if (!hits.properties.empty()) {
          to_messages(hits.properties[entry], *batch.add_properties()->mutable_properties());
        }
        bytes_ +=
            id_line.size() + images.size_bytes() + batch.vertex_names().rbegin()->ByteSizeLong();
        rest = rest.subspan(images.size());
        left -= count;
      }
    }
    bytes_ += hits.property_bytes;
  }

  // At least one.
  uint64_t mappings_that_fit(std::span<const uint32_t> images, uint32_t size,
                             const std::vector<std::string>& names) const {
    if (names.empty() || query_.contained) return images.size() / size;
    size_t taken = 0;
    for (size_t bytes = 0; taken < images.size() && bytes < kResponseBytes; ++taken) {
      bytes += names[images[taken]].size();
    }
    return (taken + size - 1) / size;
  }

  void name_vertices(std::span<const uint32_t> images, const std::vector<std::string>& names,
                     v1::VertexNames& message) const {
    if (names.empty()) return;
    std::vector<uint32_t> vertices(query_.contained ? names.size() : 0);
    if (query_.contained) {
      std::iota(vertices.begin(), vertices.end(), 0);
    } else {
      vertices.assign(images.begin(), images.end());
      std::ranges::sort(vertices);
      vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    }
    message.mutable_vertices()->Add(vertices.begin(), vertices.end());
    for (const uint32_t vertex : vertices) message.add_names(names[vertex]);
  }

  void add_summary(const MatchSummary& summary, v1::MatchSummary& message) {
    to_message(summary, query_, message);
    conclude_pattern(call_, request_.timeout_seconds(), message);
    if (summary.completion == Completion::complete && query_.use_index &&
        request_.target().has_collection()) {
      CallRecord::Selectivity& index = call_.record().index;
      index.searched += target_.info().graph_count;
      index.candidates += summary.candidates;
      index.hits += summary.graphs;
    }
    // Only text can name a label that is nowhere and still have hits.
    const v1::Pattern& asked = request_.patterns(static_cast<int>(pattern_));
    const bool is_plain_graph = asked.has_graph() && !asked.graph().has_molecule();
    const bool finds_none = summary.graphs == 0 && summary.completion == Completion::complete;
    if (!query_.contained && ((asked.has_text() && summary.completion != Completion::deadline) ||
                              (is_plain_graph && finds_none))) {
      std::span<const std::string> typed;
      if (asked.has_text() && !query_.ignored.of_vertices) typed = variables_;
      for (std::string& hint : label_hints_.about(query_.pattern_at(pattern_), typed)) {
        message.add_hints(std::move(hint));
      }
    }
    if (summary.explanation) {
      *message.mutable_explanation() = explanation_message(summary, query_, target_, call_.pool());
    }
    if (summary.explanation || message.hints_size() != 0) bytes_ += message.ByteSizeLong();
  }

  void send() {
    if (response_.results_size() != 0) call_.write(response_);
    response_.Clear();
    bytes_ = 0;
  }

  const v1::MatchRequest& request_;
  Call& call_;
  const SearchTarget target_;
  const MatchQuery query_;
  LabelHints label_hints_;
  VertexNameCache names_;
  /// The last piece, which is part of response_, and its pattern.
  v1::MatchResult* piece_ = nullptr;
  size_t pattern_ = SIZE_MAX;
  std::vector<std::string> variables_;
  /// Not yet sent.
  v1::MatchResponse response_;
  size_t bytes_ = 0;
};

}  // namespace

void answer_match(const v1::MatchRequest& request, Call& call) {
  MatchCall(request, call).answer();
}

}  // namespace graphsieve
