#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

#include "server/limits.h"
#include "server/tls.h"
#include "server/tokens.h"
#include "storage/database.h"

namespace grpc {
class Channel;
}

namespace graphsieve {

struct ServerOptions {
  /// The database folder. Without one, only calls that bring their own graphs work.
  std::optional<std::filesystem::path> folder;
  DatabaseOptions database;
  /// HOST:PORT, or unix:PATH. Port 0 picks a free one. Empty: only channel() reaches the server.
  std::string listen;
  /// 0 is one for each core.
  unsigned threads = 0;
  Limits limits;
  /// With none, no call needs one.
  Tokens tokens;
  ServerTls tls;
  /// HOST:PORT for /metrics and /healthz. Empty: they are not served.
  std::string metrics_listen;
  /// A query that takes longer is flagged. 0 flags none.
  double slow_query_seconds = 0;
};

/// The gRPC services over one database, running from construction on.
class Server {
 public:
  explicit Server(const ServerOptions& options);
  /// Cancels the calls that still run.
  ~Server();

  /// Where it listens, with the port that it got.
  const std::string& address() const;
  const std::string& metrics_address() const;
  /// A channel within this process.
  std::shared_ptr<grpc::Channel> channel() const;
  /// Takes no new call, lets those under way run for `grace`, and cancels what is left.
  void drain(std::chrono::milliseconds grace);

 private:
  struct Parts;

  void start_monitor(const std::string& listen);

  std::unique_ptr<Parts> parts_;
};

struct StopOptions {
  std::chrono::milliseconds grace{};
  /// The end of standard input counts as a signal. A parent that dies in any way closes its pipe.
  bool with_standard_input = false;
};

/// Runs a server until SIGTERM or SIGINT, then drains it.
void serve(const ServerOptions& options, const StopOptions& stop);

}  // namespace graphsieve
