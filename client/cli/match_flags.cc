#include "client/cli/match_flags.h"

#include "client/cli/match_printer.h"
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

}  // namespace

void MatchFlags::declare(Command& command) {
  command.heading("Matching");
  command.choice("--match", meaning, kMeanings, "What a mapping preserves (default: subgraph)");
  command.choice("--report", report, kReports,
                 "Which graphs, one mapping each, how many, or all (default: graphs)");
  command.flag("--unique", unique, "One mapping for each set of covered vertices and edges");
  command.flag("--contained", contained, "Find the graphs that occur inside the query instead");
  command.flag("--stereo", stereo, "Honour tetrahedral centres and double bonds (default: ignore)");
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
  connection->match(request, [&](const v1::MatchResponse& response) {
    printer.print(response);
    return true;
  });
  return printer.conclude();
}

}  // namespace graphsieve
