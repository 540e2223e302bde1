#include "server/server.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>

#include "graph/error.h"
#include "grpc/health/v1/health.pb.h"
#include "server/rpc/call.h"

namespace graphsieve {
namespace {

constexpr int kLargestRemoteRequest = 256 << 20;

void add_standard_services() {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  // Links the health service's descriptors in, so that reflection can describe it too.
  grpc::health::v1::HealthCheckRequest::descriptor();
}

}  // namespace

struct Server::Parts {
  explicit Parts(const ServerOptions& options)
      : database(options.folder ? std::make_unique<Database>(*options.folder, options.database)
                                : nullptr),
        pool(options.threads) {}

  std::unique_ptr<Database> database;
  WorkerPool pool;
  std::vector<std::unique_ptr<grpc::Service>> services;
  std::unique_ptr<grpc::Server> server;
  std::string address;
};

Server::Server(const ServerOptions& options) : parts_(std::make_unique<Parts>(options)) {
  const bool listens = !options.listen.empty();
  if (listens) add_standard_services();
  grpc::ServerBuilder builder;
  for (const auto make : {make_collection_service, make_graph_service, make_search_service}) {
    parts_->services.push_back(make(Backend(parts_->database.get(), parts_->pool)));
    builder.RegisterService(parts_->services.back().get());
  }
  builder.SetMaxReceiveMessageSize(listens ? kLargestRemoteRequest : -1);
  // Otherwise a second server would share the port, and half the calls would go astray.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  int port = 0;
  if (listens) builder.AddListeningPort(options.listen, grpc::InsecureServerCredentials(), &port);
  parts_->server = builder.BuildAndStart();
  if (!parts_->server) {
    fail(ErrorCode::unavailable,
         "cannot listen on {}: it is in use, or is no HOST:PORT of this machine (see --listen)",
         options.listen);
  }
  parts_->address = options.listen;
  if (options.listen.ends_with(":0")) {
    parts_->address.replace(options.listen.size() - 1, 1, std::to_string(port));
  }
  if (auto* health = parts_->server->GetHealthCheckService()) {
    for (const char* service : {"CollectionService", "GraphService", "SearchService"}) {
      health->SetServingStatus(std::string("graphsieve.v1.") + service, true);
    }
  }
}

Server::~Server() { drain(std::chrono::milliseconds(0)); }

const std::string& Server::address() const { return parts_->address; }

std::shared_ptr<grpc::Channel> Server::channel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return parts_->server->InProcessChannel(arguments);
}

void Server::drain(std::chrono::milliseconds grace) {
  if (auto* health = parts_->server->GetHealthCheckService()) health->Shutdown();
  parts_->server->Shutdown(std::chrono::system_clock::now() + grace);
}

}  // namespace graphsieve
