#pragma once

#include <memory>
#include <string>

namespace grpc {
class ServerCredentials;
}

namespace graphsieve {

/// Each is PEM text. With no certificate there is no TLS.
struct ServerTls {
  std::string certificate;
  std::string key;
  /// If given, a client needs a certificate that one of these has signed.
  std::string client_roots;
};

/// Refuses what is no certificate or key, or a pair that does not belong together. gRPC would only
/// say that it cannot listen.
std::shared_ptr<grpc::ServerCredentials> credentials_from(const ServerTls& tls);

}  // namespace graphsieve
