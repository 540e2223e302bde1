#pragma once

#include <memory>
#include <string>

namespace grpc {
class Channel;
}

namespace graphsieve {

/// How a client proves who it is, and knows its server. The default is neither.
struct Credentials {
  /// Sent with every call, also without TLS. Empty: none is.
  std::string token;
  /// Giving any of what follows implies it.
  bool tls = false;
  /// The certificates to trust, as PEM text. Empty: the system's.
  std::string roots;
  /// The client's own certificate and its key, as PEM text. Empty: it shows none.
  std::string certificate;
  std::string key;
};

/// `address` is HOST:PORT or unix:PATH. Nothing is sent until the first call. Throws
/// std::invalid_argument for a token that is not printable ASCII, or a certificate without a key.
std::shared_ptr<grpc::Channel> open_channel(const std::string& address,
                                            const Credentials& credentials = {});

}  // namespace graphsieve
