#pragma once

#include <functional>
#include <memory>
#include <string>

namespace graphsieve {

/// Accepts connections for gRPC, on a thread of its own. gRPC's own listener stops for good once
/// the process runs out of descriptors, leaves the database none, and takes over a Unix socket that
/// another server is using.
class ConnectionListener {
 public:
  /// Owns the socket from then on, which does not block.
  using Take = std::function<void(int listening, int socket)>;

  /// Listens on HOST:PORT, unix:PATH or unix-abstract:NAME. Port 0 picks a free one. The kernel
  /// drops a peer that takes no data for `patience_ms`, unless that is 0.
  ConnectionListener(const std::string& address, int patience_ms);
  /// Stops listening.
  ~ConnectionListener();

  /// 0 for a Unix socket.
  unsigned port() const;
  void start(Take take);

 private:
  class Sockets;
  std::unique_ptr<Sockets> sockets_;
};

}  // namespace graphsieve
