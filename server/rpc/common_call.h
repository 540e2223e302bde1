#pragma once

#include "graphsieve/v1/common_subgraph.pb.h"
#include "server/rpc/call.h"

namespace graphsieve {

void answer_common(const v1::CommonSubgraphRequest& request, Call& call);

}  // namespace graphsieve
