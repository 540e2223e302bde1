#pragma once

#include <functional>
#include <memory>
#include <string_view>

#include "graph/error.h"
#include "server/worker_pool.h"
#include "storage/database.h"

namespace grpc {
class ServerContext;
class Service;
class Status;
}  // namespace grpc

namespace graphsieve {

/// What the services work with. It outlives them.
class Backend {
 public:
  /// With no database, only calls that bring their own graphs work.
  Backend(Database* database, WorkerPool& pool) : database_(database), pool_(&pool) {}

  Database& database() const {
    if (database_ == nullptr) fail(ErrorCode::failed_precondition, "this server has no database");
    return *database_;
  }
  WorkerPool& pool() const { return *pool_; }

 private:
  Database* database_;
  WorkerPool* pool_;
};

/// Runs the body of an RPC: turns what it throws into the call's status, and logs the call.
/// Interrupted stands for a cancelled call.
grpc::Status answer(std::string_view method, grpc::ServerContext& context,
                    const std::function<void()>& body);

std::unique_ptr<grpc::Service> make_collection_service(Backend backend);
std::unique_ptr<grpc::Service> make_graph_service(Backend backend);
std::unique_ptr<grpc::Service> make_search_service(Backend backend);

}  // namespace graphsieve
