#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace graphsieve {

/// What the log and the metrics learn of one call. It holds no token and no pattern.
struct CallRecord {
  std::string_view method;
  std::string peer;
  /// The name of its gRPC status, such as "OK".
  std::string_view status;
  std::string error;
  /// The server failed, not the client.
  bool is_our_fault = false;
  bool is_query = false;
  bool is_slow = false;

  double seconds = 0;
  /// The parts of that spent in the queue, and waiting for the client to read.
  double queued_seconds = 0;
  double writing_seconds = 0;

  std::string collection;
  /// Those that were answered, and those of them that a deadline cut short.
  uint64_t patterns = 0;
  uint64_t deadlines = 0;
  /// Found, stored or deleted.
  uint64_t graphs = 0;

  /// Summed over the complete answers of Match that used the index.
  struct Selectivity {
    uint64_t searched = 0;
    uint64_t candidates = 0;
    uint64_t hits = 0;
  } index;
};

/// Writes the call's one line.
void log_call(const CallRecord& record);

}  // namespace graphsieve
