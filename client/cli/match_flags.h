#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "client/cli/algorithm_flags.h"
#include "client/cli/connection.h"
#include "client/cli/query_flags.h"
#include "client/cli/rows.h"
#include "client/cli/view_flags.h"
#include "graphsieve/v1/match.pb.h"

namespace graphsieve {

/// What to find and how to print it, for every command that makes a Match call.
struct MatchFlags {
  std::string meaning = "subgraph";
  std::string report = "graphs";
  bool unique = false;
  bool contained = false;
  bool stereo = false;
  bool ignore_vertex_labels = false;
  bool ignore_edge_labels = false;
  bool no_index = false;
  uint64_t limit = 0;
  uint64_t limit_per_graph = 0;
  double timeout_seconds = 0;
  uint64_t threads = 0;
  AlgorithmFlags algorithm;
  OutputFlag output;
  bool summary = false;
  std::vector<std::string> with;
  ViewFlags view;

  void declare(Command& command);
  /// Searches `target` for the queries and prints the answers.
  Exit run(const Connection& connection, v1::Target target, v1::Content content,
           std::vector<Query> queries) const;
};

}  // namespace graphsieve
