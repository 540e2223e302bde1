#include "client/cli/limit_flags.h"

#include <fmt/core.h>

namespace graphsieve {

void LimitFlags::declare(Command& command) {
  command.heading("Limits (0 is none)");
  const auto size = [&](const char* name, uint64_t Limits::*member, const char* help) {
    const std::string text = fmt::format("{} (default: {}M)", help, kDefaultLimits.*member >> 20);
    amounts_.push_back({command.size(name, given_.*member, text), member});
  };
  const auto count = [&](const char* name, uint64_t Limits::*member, const char* help) {
    const std::string text = fmt::format("{} (default: {})", help, kDefaultLimits.*member);
    amounts_.push_back({command.count(name, given_.*member, 0, text), member});
  };
  const auto seconds = [&](const char* name, double Limits::*member, const char* help) {
    const std::string text = fmt::format("{} (default: {})", help, kDefaultLimits.*member);
    return command.amount(name, given_.*member, text, /*allows_zero=*/true).shown_as("SECONDS");
  };
  size("--max-message", &Limits::message_bytes, "One request");
  count("--max-graph-vertices", &Limits::graph_vertices, "In one graph");
  count("--max-graph-edges", &Limits::graph_edges, "In one graph");
  size("--max-graph-bytes", &Limits::graph_bytes, "One graph as it is sent");
  count("--max-pattern-vertices", &Limits::pattern_vertices, "In one pattern");
  size("--max-pattern-bytes", &Limits::pattern_bytes, "One pattern as it is sent");
  count("--max-patterns", &Limits::patterns, "In one call");
  count("--max-inline-graphs", &Limits::inline_graphs, "In one call");
  count("--max-queries", &Limits::queries, "Search calls that run at once");
  command.count(
      "--max-queued", given_.queued, 0,
      fmt::format("Further ones that wait; 0 lets none (default: {})", kDefaultLimits.queued));
  count("--max-transfers", &Limits::transfers,
        "Ingests, exports, backups, restores and checks at once");
  count("--max-other-calls", &Limits::other_calls, "All other calls at once");
  seconds("--default-timeout", &Limits::default_timeout_seconds,
          "For a pattern that comes with no timeout");
  seconds("--max-timeout", &Limits::longest_timeout_seconds, "The longest that a pattern may have");
  seconds("--max-query-time", &Limits::query_seconds, "For a search call, with all its patterns");
  stall_ = seconds("--stall-timeout", &Limits::stall_seconds,
                   "Cancel a call whose client keeps it waiting so long");
  command.flag("--no-limits", lifts_defaults_, "Apply only the limits that are given");
}

Limits LimitFlags::limits() const {
  if (exceeds(given_.default_timeout_seconds, given_.longest_timeout_seconds)) {
    throw UsageError("--default-timeout is longer than --max-timeout");
  }
  Limits limits = given_;
  if (!lifts_defaults_) return limits;
  for (const Amount& amount : amounts_) {
    if (!amount.flag.is_given()) limits.*amount.member = 0;
  }
  if (stall_ && !stall_->is_given()) limits.stall_seconds = 0;
  return limits;
}

}  // namespace graphsieve
