#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>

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
};

/// The gRPC services over one database, running from construction on.
class Server {
 public:
  explicit Server(const ServerOptions& options);
  /// Cancels the calls that still run.
  ~Server();

  /// Where it listens, with the port that it got.
  const std::string& address() const;
  /// A channel within this process.
  std::shared_ptr<grpc::Channel> channel() const;
  /// Takes no new call, lets those under way run for `grace`, and cancels what is left.
  void drain(std::chrono::milliseconds grace);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Runs a server until SIGTERM or SIGINT, then drains it.
void serve(const ServerOptions& options, std::chrono::milliseconds grace);

}  // namespace graphsieve
