#include "client/cli/match_flags.h"

#include "client/cli/console.h"
#include "client/cli/gallery.h"
#include "client/cli/match_printer.h"
#include "client/cli/progress.h"
#include "client/cpp/client.h"

namespace graphsieve {
namespace {

// In the order of the API's enums.
const std::vector<std::string> kMeanings{"subgraph", "induced", "exact"};
const std::vector<std::string> kReports{"graphs", "first", "count", "all"};

template <typename Enum>
Enum value_named(const std::string& name, const std::vector<std::string>& names) {
  return static_cast<Enum>(std::ranges::find(names, name) - names.begin());
}

// Counts and summaries come without mappings, so drawing them takes a second, short search.
void find_mappings(v1::MatchRequest request, const std::vector<uint64_t>& graphs_by_pattern,
                   const Connection& connection, Gallery& gallery) {
  google::protobuf::RepeatedPtrField<v1::Pattern> patterns;
  patterns.Swap(request.mutable_patterns());
  std::vector<uint32_t> numbers;
  uint64_t most = 0;
  for (uint32_t number = 0; number < graphs_by_pattern.size(); ++number) {
    if (graphs_by_pattern[number] == 0) continue;
    numbers.push_back(number);
    request.add_patterns()->Swap(patterns.Mutable(static_cast<int>(number)));
    most = std::max(most, graphs_by_pattern[number]);
  }
  if (numbers.empty()) return;
  if (request.report() != v1::REPORT_ALL) request.set_report(v1::REPORT_FIRST);
  request.set_summary_only(false);
  request.set_limit(std::min(most, gallery.room()));
  connection->match(request, [&](const v1::MatchResponse& response) {
    for (const v1::MatchResult& result : response.results()) {
      gallery.add(numbers[result.pattern()], result.hits());
    }
    return gallery.room() != 0;
  });
}

// Returns how many graphs each pattern has hit.
std::vector<uint64_t> search(const v1::MatchRequest& request, const Connection& connection,
                             MatchPrinter& printer, Gallery* gallery) {
  const bool lists_all = request.report() == v1::REPORT_ALL;
  std::vector<uint64_t> graphs_by_pattern(request.patterns_size());
  SearchProgress progress(request.patterns_size());
  connection->match(request, [&](const v1::MatchResponse& response) {
    printer.print(response);
    progress.set_answered(response.results().rbegin()->pattern());
    if (gallery == nullptr) return true;
    for (const v1::MatchResult& result : response.results()) {
      if (result.hits().mappings_size() != 0) gallery->add(result.pattern(), result.hits());
      if (!result.has_summary()) continue;
      const v1::MatchSummary& summary = result.summary();
      graphs_by_pattern[result.pattern()] = summary.graphs();
      gallery->add_summary(result.pattern(), printer.sentence_of(summary, /*with_time=*/false),
                           lists_all ? summary.mappings() : summary.graphs());
    }
    return !has_lost_reader() || gallery->room() != 0;
  });
  return graphs_by_pattern;
}

}  // namespace

void MatchFlags::declare(Command& command) {
  command.heading("Matching");
  command.choice("--match", meaning, kMeanings, "What a mapping preserves (default: subgraph)");
  command.choice("--report", report, kReports,
                 "Which graphs, one mapping each, how many, or all (default: graphs)");
  command.flag("--unique", unique, "One mapping for each set of covered vertices and edges");
  command.flag("--contained", contained, "Find the graphs that occur inside the query instead");
  command.flag("--stereo", stereo, "Honour tetrahedral centres and double bonds (default: ignore)");
  command.flag("--ignore-vertex-labels", ignore_vertex_labels, "Let any vertex match any other");
  command.flag("--ignore-edge-labels", ignore_edge_labels, "Let any edge match any other");
  command.count("--limit", limit, 1, "The most graphs for each pattern");
  command.count("--limit-per-graph", limit_per_graph, 1, "The most mappings in one graph");
  command.amount("--timeout", timeout_seconds, "The most time for each pattern")
      .shown_as("SECONDS");
  command.count("--threads", threads, 0, "The most threads (default: one for each core)");
  command.flag("--no-index", no_index, "Match every graph; the answer is the same");
  algorithm.declare(command);
  command.heading("Output");
  output.declare(command);
  command.texts("--with", with, "Show this property of each hit; may be repeated")
      .shown_as("PROPERTY");
  command.flag("--summary", summary, "Print each pattern's summary, and no hits");
  view.declare(command);
}

Exit MatchFlags::run(const Connection& connection, v1::Target target, v1::Content content,
                     std::vector<Query> queries) const {
  v1::MatchRequest request;
  *request.mutable_target() = std::move(target);
  for (Query& query : queries) *request.add_patterns() = std::move(query.message);
  request.set_meaning(value_named<v1::Meaning>(meaning, kMeanings));
  request.set_report(value_named<v1::Report>(report, kReports));
  request.set_unique(unique);
  request.set_contained(contained);
  request.set_stereo(stereo);
  request.set_ignore_vertex_labels(ignore_vertex_labels);
  request.set_ignore_edge_labels(ignore_edge_labels);
  request.set_with_vertex_names(report == "first" || report == "all");
  request.set_explain(view.explain);
  request.set_with_smiles(content == v1::CONTENT_MOLECULES);
  request.mutable_with_properties()->Add(with.begin(), with.end());
  request.set_limit(limit);
  request.set_limit_per_graph(limit_per_graph);
  request.set_timeout_seconds(timeout_seconds);
  request.set_threads(static_cast<uint32_t>(std::min<uint64_t>(threads, UINT32_MAX)));
  request.set_skip_index(no_index);
  request.set_summary_only(summary);
  request.set_skip_invalid_patterns(true);
  *request.mutable_algorithm() = algorithm.message();

  MatchPrinter printer(request, queries, output.value());
  if (view.draw_path.empty()) {
    search(request, connection, printer, nullptr);
    return printer.conclude();
  }
  Gallery gallery(view, connection, *request.mutable_target(), queries);
  if (request.report() == v1::REPORT_GRAPHS && !summary) request.set_report(v1::REPORT_FIRST);
  const std::vector<uint64_t> graphs_by_pattern = search(request, connection, printer, &gallery);
  if (request.report() == v1::REPORT_COUNT || summary) {
    find_mappings(request, graphs_by_pattern, connection, gallery);
  }
  gallery.write(request);
  return printer.conclude();
}

}  // namespace graphsieve
