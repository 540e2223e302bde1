#pragma once

#include "graphsieve/v1/match.pb.h"
#include "server/rpc/call.h"

namespace graphsieve {

void answer_match(const v1::MatchRequest& request, Call& call);

}  // namespace graphsieve
