#pragma once

#include <string>
#include <vector>

#include "client/cpp/hits.h"
#include "tests/support/served.h"

namespace graphsieve::testing {

struct GraphHit {
  std::string id;
  uint64_t count = 0;
  std::vector<std::vector<uint32_t>> mappings;
  bool operator==(const GraphHit&) const = default;
};

struct Answer {
  std::vector<GraphHit> hits;
  v1::MatchSummary summary;
  std::string rejection;
};

/// By pattern, with the entries of one graph joined.
inline std::vector<Answer> answers_to(const v1::MatchRequest& request, const Client& client) {
  std::vector<Answer> answers(request.patterns_size());
  client.match(request, [&](const v1::MatchResponse& response) {
    for (const v1::MatchResult& result : response.results()) {
      Answer& answer = answers.at(result.pattern());
      for_each_hit(result.hits(), [&](const Hit& hit) {
        if (answer.hits.empty() || answer.hits.back().id != hit.graph_id) {
          answer.hits.push_back({std::string(hit.graph_id)});
        }
        answer.hits.back().count += hit.count;
        for (uint64_t i = 0; i < hit.count && !hit.images.empty(); ++i) {
          answer.hits.back().mappings.emplace_back(hit.mapping(i).begin(), hit.mapping(i).end());
        }
      });
      answer.summary = result.summary();
      answer.rejection = result.rejection();
    }
    return true;
  });
  return answers;
}

}  // namespace graphsieve::testing
