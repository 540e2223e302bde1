#include "server/server.h"

#include <grpcpp/grpcpp.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/impl/service_type.h>

#include "server/address.h"
#include "server/listener.h"
#include "server/monitor.h"
#include "server/rpc/dispatch.h"

namespace graphsieve {
namespace {

constexpr int kKeepaliveMs = 60'000;

int clamped_to_int(double value) { return static_cast<int>(std::min<double>(value, INT_MAX)); }

int patience_ms(const Limits& limits) {
  return limits.stall_seconds == 0 ? 0
                                   : clamped_to_int(std::max(1000 * limits.stall_seconds, 1000.0));
}

void apply(const Limits& limits, grpc::ServerBuilder& builder) {
  // A message somewhat over the limit gets our own error, which names the flag. Beyond that gRPC
  // gives its own.
  builder.SetMaxReceiveMessageSize(
      limits.message_bytes == 0 ? -1
                                : clamped_to_int(2.0 * static_cast<double>(limits.message_bytes)));
  // gRPC would inflate a message before it looks at its size.
  for (const auto algorithm : {GRPC_COMPRESS_DEFLATE, GRPC_COMPRESS_GZIP}) {
    builder.SetCompressionAlgorithmSupportStatus(algorithm, false);
  }
  const int patience = patience_ms(limits);
  if (patience == 0) return;
  // Pings find a client whose machine has gone.
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, std::min(patience, kKeepaliveMs));
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, patience);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
}

std::string with_port(const std::string& listen, unsigned port) {
  if (is_unix_socket(listen) || !listen.ends_with(":0")) return listen;
  return listen.substr(0, listen.size() - 1) + std::to_string(port);
}

}  // namespace

struct Server::Parts {
  explicit Parts(const ServerOptions& options)
      : credentials(credentials_from(options.tls)), backend(options) {
    // After the database is open, so that whoever can connect knows that the server has started.
    // No cancellation frees a write to a socket that stays full, but the kernel can.
    if (!options.listen.empty())
      listener = std::make_unique<ConnectionListener>(options.listen, patience_ms(options.limits));
  }

  /// First, so that a bad certificate leaves no new folder behind.
  std::shared_ptr<grpc::ServerCredentials> credentials;
  Backend backend;
  std::atomic<bool> is_serving = true;
  std::unique_ptr<grpc::Service> dispatcher;
  std::unique_ptr<grpc::Server> server;
  std::unique_ptr<ConnectionListener> listener;
  std::unique_ptr<Monitor> monitor;
  std::string address;
  std::string metrics_address;
};

Server::Server(const ServerOptions& options) : parts_(std::make_unique<Parts>(options)) {
  const std::vector<RpcService> api{collection_service(), graph_service(), search_service(),
                                    admin_service()};
  std::vector<RpcService> services;
  grpc::ServerBuilder builder;
  std::shared_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor;
  if (parts_->listener) {
    grpc::EnableDefaultHealthCheckService(true);
    services = reflection_services(api);
    acceptor = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD,
        parts_->credentials);
  }
  services.insert(services.end(), api.begin(), api.end());
  parts_->dispatcher = make_dispatcher(std::move(services), parts_->backend);
  builder.RegisterService(parts_->dispatcher.get());
  apply(options.limits, builder);
  parts_->server = builder.BuildAndStart();
  if (!parts_->server)
    fail(ErrorCode::unavailable, "gRPC did not start; GRPC_VERBOSITY=INFO tells why");
  if (!parts_->listener) return;
  if (auto* health = parts_->server->GetHealthCheckService()) {
    for (const RpcService& service : api) health->SetServingStatus(service.name, true);
  }
  parts_->address = with_port(options.listen, parts_->listener->port());
  if (!options.metrics_listen.empty()) start_monitor(options.metrics_listen);
  parts_->listener->start([acceptor](int listening, int socket) {
    grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters connection{listening,
                                                                                       socket};
    acceptor->HandleNewConnection(&connection);
  });
}

void Server::start_monitor(const std::string& listen) {
  Parts& parts = *parts_;
  parts.monitor = std::make_unique<Monitor>(
      listen, Monitor::Sources{[&parts] { return parts.backend.metrics.text(); },
                               [&parts] { return parts.is_serving.load(); }});
  parts_->metrics_address = with_port(listen, parts_->monitor->port());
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
  const auto deadline = std::chrono::system_clock::now() + grace;
  parts_->is_serving = false;
  parts_->listener.reset();
  if (auto* health = parts_->server->GetHealthCheckService()) health->Shutdown();
  // Shutdown pings each client, and closes its socket once it has answered and has no call left.
  // What is still on its way would be lost to a reset, so the ping must follow the last result.
  parts_->backend.open_calls.close(deadline);
  parts_->server->Shutdown(deadline);
}

}  // namespace graphsieve
