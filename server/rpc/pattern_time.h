#pragma once

#include "graphsieve/v1/graph.pb.h"
#include "server/rpc/call.h"

namespace graphsieve {

/// The seconds that each pattern of a call gets, or 0 for no limit. Refuses more than is allowed.
inline double timeout_from(double asked, const Limits& limits) {
  if (!(asked >= 0)) refuse("timeout_seconds is {}, but must be 0 or more", asked);
  if (exceeds(asked, limits.longest_timeout_seconds)) {
    refuse("the timeout is {} s, but the server's --max-timeout is {}", asked,
           limits.longest_timeout_seconds);
  }
  if (asked != 0) return asked;
  return limits.default_timeout_seconds != 0 ? limits.default_timeout_seconds
                                             : limits.longest_timeout_seconds;
}

/// Counts an answered pattern, and tells a client who asked for no deadline whose it was.
template <typename Summary>
void conclude_pattern(Call& call, double asked, Summary& summary) {
  ++call.record().patterns;
  call.record().graphs += summary.graphs();
  if (summary.status() != v1::STATUS_DEADLINE) return;
  ++call.record().deadlines;
  if (asked != 0) return;
  const bool is_default = call.limits().default_timeout_seconds != 0;
  summary.add_hints(fmt::format("the server's --{}-timeout is {} s", is_default ? "default" : "max",
                                timeout_from(0, call.limits())));
}

}  // namespace graphsieve
