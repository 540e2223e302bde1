#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "client/cli/connection.h"
#include "client/cli/query_flags.h"
#include "client/cli/rows.h"
#include "client/cli/view_flags.h"
#include "graphsieve/v1/common_subgraph.pb.h"

namespace graphsieve {

/// What `mcs` and `similar` share.
struct CommonFlags {
  std::string maximize;
  bool connected = false;
  bool disconnected = false;
  bool ring_matches_ring = false;
  bool complete_rings = false;
  bool ignore_vertex_labels = false;
  bool ignore_edge_labels = false;
  /// Its value at declare() is the default; 0 is no limit.
  double timeout_seconds = 0;
  uint64_t threads = 0;
  std::string algorithm = "auto";
  OutputFlag output;
  bool summary = false;
  bool improvements = false;
  ViewFlags view;

  void declare(Command& command);
  /// Adds these flags and the queries to `request`, makes the call and prints the answers.
  Exit run(const Connection& connection, v1::CommonSubgraphRequest request, v1::Content content,
           std::vector<Query> queries) const;
};

}  // namespace graphsieve
