#include "server/rpc/call.h"

#include <grpcpp/server_context.h>

#include <chrono>

#include "graph/error.h"
#include "server/log.h"

namespace graphsieve {
namespace {

// A status travels in a header, which clients limit to 8 KB, and escaping can triple it.
constexpr size_t kLongestMessage = 2000;

grpc::StatusCode code_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::invalid_argument:
      return grpc::INVALID_ARGUMENT;
    case ErrorCode::not_found:
      return grpc::NOT_FOUND;
    case ErrorCode::already_exists:
      return grpc::ALREADY_EXISTS;
    case ErrorCode::failed_precondition:
      return grpc::FAILED_PRECONDITION;
    case ErrorCode::resource_exhausted:
      return grpc::RESOURCE_EXHAUSTED;
    case ErrorCode::unavailable:
      return grpc::UNAVAILABLE;
    case ErrorCode::data_loss:
      return grpc::DATA_LOSS;
  }
  return grpc::INTERNAL;
}

grpc::Status status_of(const std::function<void()>& body) {
  try {
    body();
    return grpc::Status::OK;
  } catch (const Error& error) {
    return {code_of(error.code()), shortened(error.what(), kLongestMessage)};
  } catch (const Interrupted&) {
    return {grpc::CANCELLED, "the call was cancelled"};
  } catch (const std::bad_alloc&) {
    return {grpc::RESOURCE_EXHAUSTED, "the server ran out of memory"};
  } catch (const std::exception& error) {
    return {grpc::INTERNAL, shortened(error.what(), kLongestMessage)};
  }
}

}  // namespace

grpc::Status answer(std::string_view method, grpc::ServerContext& context,
                    const std::function<void()>& body) {
  const auto start = std::chrono::steady_clock::now();
  grpc::Status status = status_of(body);
  const std::chrono::duration<double, std::milli> took = std::chrono::steady_clock::now() - start;
  const bool is_our_fault =
      status.error_code() == grpc::INTERNAL || status.error_code() == grpc::DATA_LOSS;
  (is_our_fault ? log_error
                : log_info)(fmt::format("{} from {} in {:.1f} ms: {}", method, context.peer(),
                                        took.count(), status.ok() ? "ok" : status.error_message()));
  return status;
}

}  // namespace graphsieve
