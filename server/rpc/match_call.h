#pragma once

#include <functional>

#include "graphsieve/v1/match.pb.h"
#include "server/rpc/call.h"

namespace graphsieve {

/// Answers SearchService.Match. `write` blocks for a slow reader and returns false for one who has
/// gone. Throws Interrupted if the call is cancelled.
void answer_match(const v1::MatchRequest& request, Backend backend,
                  const std::function<bool(const v1::MatchResponse&)>& write,
                  const std::function<bool()>& is_cancelled);

}  // namespace graphsieve
