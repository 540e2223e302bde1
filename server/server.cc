#include "server/server.h"

#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>

#include "server/address.h"
#include "server/monitor.h"
#include "server/rpc/dispatch.h"

namespace graphsieve {
namespace {

constexpr int kKeepaliveMs = 60'000;

int clamped_to_int(double value) { return static_cast<int>(std::min<double>(value, INT_MAX)); }

void apply(const Limits& limits, grpc::ServerBuilder& builder) {
  // A message somewhat over the limit gets our own error, which names the flag. Beyond that gRPC
  // gives its own.
  builder.SetMaxReceiveMessageSize(
      limits.message_bytes == 0 ? -1
                                : clamped_to_int(2.0 * static_cast<double>(limits.message_bytes)));
  if (limits.stall_seconds == 0) return;
  // Pings find a client whose machine has gone. Their timeout is also the kernel's for a socket
  // that stays full, which no cancellation can free.
  const int patience_ms = clamped_to_int(std::max(1000 * limits.stall_seconds, 1000.0));
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, std::min(patience_ms, kKeepaliveMs));
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, patience_ms);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
}

std::string with_port(const std::string& listen, unsigned port) {
  if (is_unix_socket(listen) || !listen.ends_with(":0")) return listen;
  return listen.substr(0, listen.size() - 1) + std::to_string(port);
}

}  // namespace

struct Server::Parts {
  explicit Parts(const ServerOptions& options)
      : credentials(credentials_from(options.tls)), backend(options) {}

  /// First, so that a bad certificate leaves no new folder behind.
  std::shared_ptr<grpc::ServerCredentials> credentials;
  Backend backend;
  std::atomic<bool> is_serving = true;
  std::unique_ptr<grpc::Service> dispatcher;
  std::unique_ptr<grpc::Server> server;
  std::unique_ptr<Monitor> monitor;
  std::string address;
  std::string metrics_address;
};

Server::Server(const ServerOptions& options) : parts_(std::make_unique<Parts>(options)) {
  const std::vector<RpcService> api{collection_service(), graph_service(), search_service(),
                                    admin_service()};
  std::vector<RpcService> services;
  grpc::ServerBuilder builder;
  int port = 0;
  if (!options.listen.empty()) {
    grpc::EnableDefaultHealthCheckService(true);
    services = reflection_services(api);
    builder.AddListeningPort(options.listen, parts_->credentials, &port);
  }
  services.insert(services.end(), api.begin(), api.end());
  parts_->dispatcher = make_dispatcher(std::move(services), parts_->backend);
  builder.RegisterService(parts_->dispatcher.get());
  apply(options.limits, builder);
  // Otherwise a second server would share the port, and half the calls would go astray.
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  parts_->server = builder.BuildAndStart();
  if (!parts_->server) {
    fail(ErrorCode::unavailable,
         "cannot listen on {}: it is in use, or is no HOST:PORT of this machine (see --listen)",
         options.listen);
  }
  parts_->address = with_port(options.listen, port);
  if (auto* health = parts_->server->GetHealthCheckService()) {
    for (const RpcService& service : api) health->SetServingStatus(service.name, true);
  }
  if (options.metrics_listen.empty()) return;
  Parts& parts = *parts_;
  parts.monitor = std::make_unique<Monitor>(
      options.metrics_listen, Monitor::Sources{[&parts] { return parts.backend.metrics.text(); },
                                               [&parts] { return parts.is_serving.load(); }});
  parts_->metrics_address = with_port(options.metrics_listen, parts_->monitor->port());
}

Server::~Server() { drain(std::chrono::milliseconds(0)); }

const std::string& Server::address() const { return parts_->address; }

const std::string& Server::metrics_address() const { return parts_->metrics_address; }

std::shared_ptr<grpc::Channel> Server::channel() const {
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  return parts_->server->InProcessChannel(arguments);
}

void Server::drain(std::chrono::milliseconds grace) {
  parts_->is_serving = false;
  if (auto* health = parts_->server->GetHealthCheckService()) health->Shutdown();
  parts_->server->Shutdown(std::chrono::system_clock::now() + grace);
}

}  // namespace graphsieve
