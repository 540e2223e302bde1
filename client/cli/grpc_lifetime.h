#pragma once

#include <grpc/grpc.h>

namespace graphsieve {

/// gRPC winds itself down with its last channel or server. If a write has lately met a full socket,
/// that waits up to ten seconds for an idle poller, which a process about to exit has no use for.
inline void keep_grpc_until_exit() { grpc_init(); }

}  // namespace graphsieve
