#pragma once

#include <string>
#include <vector>

#include "client/cpp/client.h"
#include "proto/convert/graph_messages.h"
#include "server/server.h"
#include "tests/support/temporary_folder.h"

namespace graphsieve::testing {

/// A real server on a free loopback port, over a new database, with a client of it.
struct Served {
  explicit Served(unsigned threads, const DatabaseOptions& options = {})
      : server({folder.path(), options, "127.0.0.1:0", threads}), client(server.address()) {}

  void create(const std::string& collection, bool directed = false,
              v1::Content content = v1::CONTENT_GRAPHS) const {
    v1::CreateCollectionRequest request;
    request.set_name(collection);
    request.set_directed(directed);
    request.set_content(content);
    client.create(request);
  }

  /// Returns how many were stored.
  uint64_t ingest(const std::string& collection, const std::vector<Graph>& graphs,
                  int batch_size = 4096) const {
    v1::IngestOptions options;
    options.set_collection(collection);
    size_t next = 0;
    uint64_t stored = 0;
    client.ingest(
        options,
        [&](v1::IngestRequest& request) {
          while (next < graphs.size() && request.records_size() < batch_size) {
            to_message(graphs[next++], *request.add_records()->mutable_graph());
          }
          return request.records_size() != 0;
        },
        [&](const v1::IngestResponse& response) { stored += response.stored(); });
    return stored;
  }

  TemporaryFolder folder;
  Server server;
  Client client;
};

inline v1::MatchRequest request_for(const std::string& collection,
                                    const std::vector<Graph>& patterns,
                                    v1::Report report = v1::REPORT_GRAPHS) {
  v1::MatchRequest request;
  request.mutable_target()->set_collection(collection);
  for (const Graph& pattern : patterns) to_message(pattern, *request.add_patterns());
  request.set_report(report);
  return request;
}

}  // namespace graphsieve::testing
