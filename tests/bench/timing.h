#pragma once

#include <chrono>
#include <cstdint>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "client/cpp/client.h"

namespace graphsieve::testing {

template <typename Work>
double seconds_of(Work&& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Stands for a set of hits among graphs whose ids are numbers.
struct Checksum {
  uint64_t graphs = 0;
  uint64_t id_sum = 0;

  void add(uint64_t id) {
    ++graphs;
    id_sum += id;
  }
  bool operator==(const Checksum&) const = default;
};

/// Receives every hit: for each pattern, its ids, a line each. Throws unless all are complete.
inline void stream_hits(const Client& client, const v1::MatchRequest& request,
                        std::vector<std::string>& ids) {
  ids.resize(request.patterns_size());
  for (std::string& lines : ids) lines.clear();
  client.match(request, [&](const v1::MatchResponse& response) {
    for (const v1::MatchResult& result : response.results()) {
      ids[result.pattern()] += result.hits().graph_ids();
      if (result.has_summary() && result.summary().status() != v1::STATUS_COMPLETE) {
        throw std::runtime_error("an answer is not complete");
      }
    }
    return true;
  });
}

inline Checksum checksum_of(const std::string& ids) {
  Checksum sum;
  std::istringstream lines(ids);
  for (uint64_t id = 0; lines >> id;) sum.add(id);
  return sum;
}

}  // namespace graphsieve::testing
