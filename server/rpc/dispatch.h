#pragma once

#include <memory>
#include <vector>

#include "server/rpc/backend.h"
#include "server/rpc/call.h"

namespace grpc {
class Service;
}

namespace graphsieve {

/// Serves `services`. Every call goes one way: its token is checked, it is admitted, and only then
/// is a request read. Each ends in a status, a line of the log and the metrics. Once the
/// server drains, a new call gets UNAVAILABLE and none of this.
///
/// gRPC's generated services would parse a request before its token is seen, and take a malformed
/// message for the end of a stream.
std::unique_ptr<grpc::Service> make_dispatcher(std::vector<RpcService> services, Backend& backend);

}  // namespace graphsieve
