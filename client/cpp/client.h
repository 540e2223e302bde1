#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "client/cpp/channel.h"
#include "graphsieve/v1/admin_service.pb.h"
#include "graphsieve/v1/collection_service.pb.h"
#include "graphsieve/v1/graph_service.pb.h"
#include "graphsieve/v1/search_service.pb.h"
#include "grpcpp/support/status_code_enum.h"

namespace graphsieve {

/// A call that failed, with the server's words for why.
class CallError : public std::runtime_error {
 public:
  CallError(grpc::StatusCode code, const std::string& message)
      : std::runtime_error(message), code_(code) {}
  grpc::StatusCode code() const { return code_; }

 private:
  grpc::StatusCode code_;
};

/// Calls a graphsieve server. Safe to use from many threads. Every call blocks until it is over and
/// throws CallError if it fails. If a callback throws, the call is cancelled and that is rethrown.
class Client {
 public:
  /// `address` is HOST:PORT or unix:PATH. Nothing is sent until the first call.
  explicit Client(const std::string& address, const Credentials& credentials = {});
  /// Over any channel, such as one within the process.
  explicit Client(std::shared_ptr<grpc::Channel> channel);

  v1::Collection create(const v1::CreateCollectionRequest& request) const;
  std::vector<v1::Collection> list() const;
  v1::Collection describe(const std::string& collection) const;
  void drop(const std::string& collection) const;

  /// Streams batches to the server without waiting for each. `next_batch` adds records to a request
  /// and returns false, having added none, when there are no more. `acknowledged` is called for
  /// each durable batch, in order, on a thread of its own. If `next_batch` throws, what it gave
  /// before is still stored.
  void ingest(const v1::IngestOptions& options,
              const std::function<bool(v1::IngestRequest&)>& next_batch,
              const std::function<void(const v1::IngestResponse&)>& acknowledged) const;
  v1::Graph get(const std::string& collection, const std::string& id) const;
  /// `take` gets each graph whole. If `surveyed` is given, it is called first.
  void export_graphs(const std::string& collection,
                     const std::function<void(const v1::Graph&)>& take,
                     const std::function<void(const v1::Survey&)>& surveyed = {}) const;
  v1::DeleteGraphsResponse remove(const std::string& collection,
                                  const std::vector<std::string>& ids) const;

  /// `take` gets each response as it arrives, and returns false to cancel the rest.
  void match(const v1::MatchRequest& request,
             const std::function<bool(const v1::MatchResponse&)>& take) const;
  void common_subgraph(const v1::CommonSubgraphRequest& request,
                       const std::function<bool(const v1::CommonSubgraphResponse&)>& take) const;

  /// `take` gets the backup's bytes in order. They are whole only if this returns.
  v1::DatabaseTotals backup(const std::function<void(std::string_view)>& take) const;
  /// `next` gives the backup's next bytes, about a megabyte at a time, and returns false, having
  /// given none, at their end. If this throws, the database is as it was, unless the connection was
  /// lost after the last byte.
  v1::DatabaseTotals restore(const v1::RestoreOptions& options,
                             const std::function<bool(std::string&)>& next) const;
  /// The database is sound if this returns without having called `take`.
  v1::DatabaseTotals check(const std::function<void(const v1::CheckProblem&)>& take) const;
  v1::DatabaseTotals rebuild_index() const;

 private:
  std::shared_ptr<grpc::Channel> channel_;
  std::string address_;
};

}  // namespace graphsieve
