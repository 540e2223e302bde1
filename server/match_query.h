#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "graph/pattern_labels.h"
#include "match/subgraph/algorithm.h"
#include "server/explanation.h"
#include "server/hits.h"
#include "server/search_target.h"
#include "server/worker_pool.h"

namespace graphsieve {

/// Many patterns to match against one target. In each limit, 0 is none.
struct MatchQuery {
  size_t pattern_count = 0;
  /// Give the pattern, or for `contained` the graph, at a position. They run on pool threads,
  /// perhaps more than once for a position, and refuse what is invalid.
  std::function<Pattern(size_t)> pattern_at;
  std::function<Graph(size_t)> graph_at;

  Meaning meaning = Meaning::subgraph;
  Report report = Report::graphs;
  bool unique = false;
  /// Seek each stored graph inside the query graph.
  bool contained = false;
  /// Of the stored graphs under `contained`. Otherwise it is for pattern_at to leave them out.
  IgnoredLabels ignored;

  uint64_t limit = 0;
  uint64_t limit_per_graph = 0;
  double timeout_seconds = 0;

  Algorithm algorithm;
  unsigned threads = 0;
  bool use_index = true;
  /// If not, hits are only counted.
  bool lists_hits = true;
  bool with_smiles = false;
  /// The keys of the properties that hits come with.
  std::vector<std::string> with_properties;
  /// Hits that have mappings come with their graphs' serials.
  bool with_serials = false;
  bool explains = false;
};

enum class Completion : uint8_t { complete, limit, deadline };

struct MatchSummary {
  Completion completion = Completion::complete;
  uint64_t graphs = 0;
  Count mappings;
  uint64_t candidates = 0;
  uint64_t nodes = 0;
  double search_ms = 0;
  std::vector<std::string> hints;
  Figures figures;
  /// Null unless the query explains.
  std::unique_ptr<Explanation> explanation;
};

/// A piece of the answer to one pattern. Its last piece has a summary or a rejection.
struct MatchResult {
  size_t pattern = 0;
  Hits hits;
  std::optional<MatchSummary> summary;
  /// Why the pattern is invalid.
  std::optional<std::string> rejection;
};

/// Answers the patterns in order. `deliver` runs on the calling thread every few milliseconds, with
/// what is new, and returns false to abandon the query. While it blocks, the work pauses.
void run_match(const MatchQuery& query, const SearchTarget& target, WorkerPool& pool,
               const std::function<bool(std::vector<MatchResult>&)>& deliver);

}  // namespace graphsieve
