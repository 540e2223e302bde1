#include "client/cli/common_flags.h"

#include <fmt/core.h>

#include "client/cli/common_printer.h"
#include "client/cli/console.h"
#include "client/cli/gallery.h"
#include "client/cli/progress.h"
#include "client/cpp/client.h"

namespace graphsieve {

void CommonFlags::declare(Command& command) {
  command.heading("Common subgraph");
  command.choice("--maximize", maximize, {"vertices", "edges"},
                 "Vertices of an induced subgraph (default for graphs) or edges (for molecules)");
  const Flag in_one_piece =
      command.flag("--connected", connected, "In one piece (default for molecules)");
  command.flag("--disconnected", disconnected, "In any number of pieces (default for graphs)")
      .excludes(in_one_piece);
  command.flag("--ring-matches-ring", ring_matches_ring, "Ring bonds match only ring bonds");
  command.flag("--complete-rings", complete_rings, "Also, take ring bonds only as whole rings");
  command.flag("--ignore-vertex-labels", ignore_vertex_labels, "Let any vertex match any other");
  command.flag("--ignore-edge-labels", ignore_edge_labels, "Let any edge match any other");
  command
      .amount("--timeout", timeout_seconds,
              fmt::format("Then give the best found for each query; 0 is never (default: {})",
                          timeout_seconds),
              true)
      .shown_as("SECONDS");
  command.count("--threads", threads, 0, "The most threads (default: one for each core)");
  command.choice("--algorithm", algorithm, {"auto", "ilyashenko"},
                 "The search (default: auto, the tuned path); ilyashenko is for vertices");
  command.heading("Output");
  output.declare(command);
  const Flag summaries = command.flag("--summary", summary, "Print each query's summary alone");
  command.flag("--improvements", improvements, "Also report better answers as they are found")
      .excludes(summaries);
  view.declare(command);
}

Exit CommonFlags::run(const Connection& connection, v1::CommonSubgraphRequest request,
                      v1::Content content, std::vector<Query> queries) const {
  for (Query& query : queries) *request.add_patterns() = std::move(query.message);
  if (!maximize.empty()) {
    request.set_maximize(maximize == "edges" ? v1::MEASURE_EDGES : v1::MEASURE_VERTICES);
  }
  if (connected) request.set_connectivity(v1::CONNECTIVITY_CONNECTED);
  if (disconnected) request.set_connectivity(v1::CONNECTIVITY_ANY);
  request.set_ring_matches_ring(ring_matches_ring);
  request.set_complete_rings(complete_rings);
  request.set_ignore_vertex_labels(ignore_vertex_labels);
  request.set_ignore_edge_labels(ignore_edge_labels);
  request.set_with_vertex_names(true);
  request.set_explain(view.explain);
  request.set_timeout_seconds(timeout_seconds);
  request.set_threads(static_cast<uint32_t>(std::min<uint64_t>(threads, UINT32_MAX)));
  if (algorithm == "ilyashenko") request.set_algorithm(v1::COMMON_ALGORITHM_ILYASHENKO);
  request.set_summary_only(summary);
  request.set_stream_improvements(improvements);
  request.set_skip_invalid_patterns(true);

  CommonPrinter printer(request, content == v1::CONTENT_MOLECULES, queries, output.value());
  std::optional<Gallery> gallery;
  if (!view.draw_path.empty()) {
    gallery.emplace(view, connection, *request.mutable_target(), queries);
    request.set_summary_only(false);
  }
  {
    SearchProgress progress(queries.size());
    connection->common_subgraph(request, [&](const v1::CommonSubgraphResponse& response) {
      for (const v1::CommonResult& result : response.results()) {
        printer.print(result);
        progress.set_answered(result.pattern() + (result.has_summary() ? 1 : 0));
        if (!gallery) continue;
        for (const v1::CommonHit& hit : result.hits()) gallery->add(result.pattern(), hit);
        if (!result.has_summary()) continue;
        gallery->add_summary(result.pattern(),
                             printer.sentence_of(result.summary(), /*with_time=*/false),
                             result.summary().graphs());
      }
      return !gallery || !has_lost_reader() || gallery->room() != 0;
    });
  }
  if (gallery) gallery->write(request);
  return printer.conclude();
}

}  // namespace graphsieve
