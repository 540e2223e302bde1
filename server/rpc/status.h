#pragma once

#include <grpcpp/support/status.h>

#include <functional>
#include <string_view>

namespace graphsieve {

/// Runs `body`, and turns what it throws into a status. Interrupted stands for a cancelled call.
grpc::Status status_of(const std::function<void()>& body);

/// As the gRPC specification spells it.
std::string_view name_of(grpc::StatusCode code);

}  // namespace graphsieve
