#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "graph/pattern_labels.h"
#include "match/common/common_subgraph.h"
#include "server/search_target.h"
#include "server/similar_ranking.h"
#include "server/worker_pool.h"

namespace graphsieve {

/// How to rank a target's graphs by what they share with a query. In each limit, 0 is none.
struct CommonQuery {
  CommonMeaning meaning;
  /// A ring edge pairs only with a ring edge.
  bool tells_rings = false;
  IgnoredLabels ignored;
  uint64_t top = 0;
  double min_similarity = 0;
  double timeout_seconds = 0;

  CommonAlgorithm algorithm = CommonAlgorithm::automatic;
  unsigned threads = 0;
  /// If not, every pair is solved in full.
  bool use_bounds = true;
  bool tells_improvements = false;
};

struct CommonAnswer {
  /// Best first, ties in storage order.
  std::vector<RankedGraph> graphs;
  /// False if the time ran out first.
  bool is_proven = true;
  uint64_t candidates = 0;
  uint64_t nodes = 0;
  double search_ms = 0;
};

/// Ranks the target's graphs against `graph`. `look_in` runs on the calling thread every few
/// milliseconds, with any improvements that were asked for, and throws to abandon the query.
/// Refuses an empty query, and a graph that is too large to solve and that no bound rules out.
CommonAnswer run_common(const CommonQuery& query, const Graph& graph, const SearchTarget& target,
                        WorkerPool& pool,
                        const std::function<void(const std::vector<RankedGraph>&)>& look_in);

}  // namespace graphsieve
