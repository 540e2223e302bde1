#include "client/cli/common_flags.h"

#include <fmt/core.h>

#include "client/cli/common_printer.h"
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
  request.set_timeout_seconds(timeout_seconds);
  request.set_threads(static_cast<uint32_t>(std::min<uint64_t>(threads, UINT32_MAX)));
  if (algorithm == "ilyashenko") request.set_algorithm(v1::COMMON_ALGORITHM_ILYASHENKO);
  request.set_summary_only(summary);
  request.set_stream_improvements(improvements);
  request.set_skip_invalid_patterns(true);

  CommonPrinter printer(request, content == v1::CONTENT_MOLECULES, queries, output.value());
  connection->common_subgraph(request, [&](const v1::CommonSubgraphResponse& response) {
    for (const v1::CommonResult& result : response.results()) printer.print(result);
    return true;
  });
  return printer.exit();
}

}  // namespace graphsieve
