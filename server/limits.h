#pragma once

#include <cstdint>

namespace graphsieve {

/// What one server allows its clients. In each but `queued`, 0 is no limit.
struct Limits {
  uint64_t message_bytes = 0;
  uint64_t graph_vertices = 0;
  uint64_t graph_edges = 0;
  uint64_t graph_bytes = 0;
  uint64_t pattern_vertices = 0;
  uint64_t pattern_bytes = 0;
  /// In one call.
  uint64_t patterns = 0;
  uint64_t inline_graphs = 0;
  /// Search calls that run at once, and those that wait for them.
  uint64_t queries = 0;
  uint64_t queued = 0;
  /// Calls that move whole collections at once.
  uint64_t transfers = 0;
  uint64_t other_calls = 0;
  /// For each pattern.
  double default_timeout_seconds = 0;
  double longest_timeout_seconds = 0;
  /// For a search call, once it runs.
  double query_seconds = 0;
  /// How long a call waits for a client that does not read, or does not send what is due.
  double stall_seconds = 0;
};

/// Those of `graphsieve serve`. They leave the time unbounded, since no answer has a hidden cap.
inline constexpr Limits kDefaultLimits{
    .message_bytes = 64 << 20,
    .graph_vertices = 50'000'000,
    .graph_edges = 200'000'000,
    .graph_bytes = 1 << 30,
    .pattern_vertices = 100'000,
    .pattern_bytes = 4 << 20,
    .patterns = 100'000,
    .inline_graphs = 200'000,
    .queries = 128,
    .queued = 512,
    .transfers = 64,
    .other_calls = 256,
    .stall_seconds = 600,
};

template <typename Amount>
bool exceeds(Amount amount, Amount limit) {
  return limit != 0 && amount > limit;
}

}  // namespace graphsieve
