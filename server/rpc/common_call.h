#pragma once

#include <functional>

#include "graphsieve/v1/common_subgraph.pb.h"
#include "server/rpc/call.h"

namespace graphsieve {

/// Answers SearchService.CommonSubgraph, on the terms of answer_match().
void answer_common(const v1::CommonSubgraphRequest& request, Backend backend,
                   const std::function<bool(const v1::CommonSubgraphResponse&)>& write,
                   const std::function<bool()>& is_cancelled);

}  // namespace graphsieve
