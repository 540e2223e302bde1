#include "server/rpc/status.h"

#include <array>

#include "graph/error.h"
#include "graph/interrupt.h"
#include "server/tokens.h"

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

}  // namespace

grpc::Status status_of(const std::function<void()>& body) {
  try {
    body();
    return grpc::Status::OK;
  } catch (const Error& error) {
    return {code_of(error.code()), shortened(error.what(), kLongestMessage)};
  } catch (const Denial& denial) {
    return {denial.is_token_known ? grpc::PERMISSION_DENIED : grpc::UNAUTHENTICATED, denial.reason};
  } catch (const Interrupted&) {
    return {grpc::CANCELLED, "the call was cancelled"};
  } catch (const std::bad_alloc&) {
    return {grpc::RESOURCE_EXHAUSTED, "the server ran out of memory"};
  } catch (const std::exception& error) {
    return {grpc::INTERNAL, shortened(error.what(), kLongestMessage)};
  }
}

std::string_view name_of(grpc::StatusCode code) {
  static constexpr std::array kNames{"OK",
                                     "CANCELLED",
                                     "UNKNOWN",
                                     "INVALID_ARGUMENT",
                                     "DEADLINE_EXCEEDED",
                                     "NOT_FOUND",
                                     "ALREADY_EXISTS",
                                     "PERMISSION_DENIED",
                                     "RESOURCE_EXHAUSTED",
                                     "FAILED_PRECONDITION",
                                     "ABORTED",
                                     "OUT_OF_RANGE",
                                     "UNIMPLEMENTED",
                                     "INTERNAL",
                                     "UNAVAILABLE",
                                     "DATA_LOSS",
                                     "UNAUTHENTICATED"};
  return kNames.at(code);
}

}  // namespace graphsieve
