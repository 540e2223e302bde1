#pragma once

#include <charconv>
#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <vector>

#include "client/cpp/client.h"
#include "client/cpp/hits.h"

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

/// Reads every hit of every pattern. Throws unless all answers are complete.
inline std::vector<Checksum> stream_hits(const Client& client, const v1::MatchRequest& request) {
  std::vector<Checksum> sums(request.patterns_size());
  client.match(request, [&](const v1::MatchResponse& response) {
    for (const v1::MatchResult& result : response.results()) {
      Checksum& sum = sums[result.pattern()];
      for_each_hit(result.hits(), [&](const Hit& hit) {
        uint64_t id = 0;
        std::from_chars(hit.graph_id.data(), hit.graph_id.data() + hit.graph_id.size(), id);
        sum.add(id);
      });
      if (result.has_summary() && result.summary().status() != v1::STATUS_COMPLETE) {
        throw std::runtime_error("an answer is not complete");
      }
    }
    return true;
  });
  return sums;
}

}  // namespace graphsieve::testing
