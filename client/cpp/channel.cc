#include "client/cpp/channel.h"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/support/client_interceptor.h>

#include <algorithm>
#include <stdexcept>

namespace graphsieve {
namespace {

namespace hooks = grpc::experimental;

// gRPC's own call credentials refuse a channel without TLS, such as one on loopback.
class BearerHeader final : public hooks::Interceptor {
 public:
  explicit BearerHeader(const std::string& token) : value_("Bearer " + token) {}

  void Intercept(hooks::InterceptorBatchMethods* batch) override {
    if (batch->QueryInterceptionHookPoint(
            hooks::InterceptionHookPoints::PRE_SEND_INITIAL_METADATA)) {
      batch->GetSendInitialMetadata()->emplace("authorization", value_);
    }
    batch->Proceed();
  }

 private:
  std::string value_;
};

class BearerHeaders final : public hooks::ClientInterceptorFactoryInterface {
 public:
  explicit BearerHeaders(std::string token) : token_(std::move(token)) {}

  hooks::Interceptor* CreateClientInterceptor(hooks::ClientRpcInfo* /*call*/) override {
    return new BearerHeader(token_);
  }

 private:
  std::string token_;
};

std::shared_ptr<grpc::ChannelCredentials> transport_for(const Credentials& given) {
  if (!given.tls && given.roots.empty() && given.certificate.empty() && given.key.empty()) {
    return grpc::InsecureChannelCredentials();
  }
  if (given.certificate.empty() != given.key.empty()) {
    throw std::invalid_argument("a client certificate and its key come together");
  }
  return grpc::SslCredentials({given.roots, given.key, given.certificate});
}

}  // namespace

std::shared_ptr<grpc::Channel> open_channel(const std::string& address,
                                            const Credentials& credentials) {
  if (!std::ranges::all_of(credentials.token, [](char c) { return c > ' ' && c <= '~'; })) {
    throw std::invalid_argument("a token is printable ASCII without spaces");
  }
  grpc::ChannelArguments arguments;
  arguments.SetMaxReceiveMessageSize(-1);
  // Retries would keep a copy of every request, and a half-read answer cannot be resumed anyway.
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  std::vector<std::unique_ptr<hooks::ClientInterceptorFactoryInterface>> interceptors;
  if (!credentials.token.empty()) {
    interceptors.push_back(std::make_unique<BearerHeaders>(credentials.token));
  }
  return hooks::CreateCustomChannelWithInterceptors(address, transport_for(credentials), arguments,
                                                    std::move(interceptors));
}

}  // namespace graphsieve
