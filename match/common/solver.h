#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>

#include "match/common/engines.h"

namespace graphsieve {

/// Refuses a meaning that cannot be had, or not from this algorithm.
void check_common_options(const CommonMeaning& meaning, CommonAlgorithm algorithm);

inline bool fits_common_search(const LabelledGraph& graph, Measure measure) {
  return graph.vertex_count() <= kMostCommonElements &&
         (measure == Measure::vertices || graph.edges.size() <= kMostCommonElements);
}
/// Refuses a graph that does not fit, and calls it by `name`.
void check_common_size(const LabelledGraph& graph, Measure measure, std::string_view name);

/// Finds maximum common subgraphs of one query with one graph after another. What it learns goes
/// into the pair's Incumbent, which stays true if the work is interrupted. One thread uses a solver
/// at a time; several, each with its own, may work on one Incumbent.
class CommonSolver {
 public:
  /// Enough for solve() to settle an easy pair, and to prepare a hard one for join().
  static constexpr uint64_t kOpeningNodes = 200'000;

  /// `query` and `interrupt` must outlive it. Refuses a query that is too large.
  CommonSolver(const LabelledQuery& query, const CommonMeaning& meaning, CommonAlgorithm algorithm,
               Interrupt& interrupt);

  /// Makes `graph` the one to compare, and bounds the incumbent by what the labels allow.
  /// Refuses a graph that is too large.
  void load(const LabelledGraph& graph, Incumbent& incumbent);

  /// Plain branch and bound, for subgraphs of at least `goal`. Returns how many of `nodes` it left
  /// unspent. Of equally large subgraphs it finds the same one whatever the floor and the ceiling.
  uint64_t walk(Incumbent& incumbent, uint64_t nodes, uint32_t goal = 0);

  /// Works alone, by all means, until the incumbent is settled or about `nodes` are spent.
  void solve(Incumbent& incumbent, uint64_t nodes);

  /// Searches to the end, sharing the tree with the other solvers that join if `is_shared`. Once
  /// every one of them has returned, and none was interrupted, call Incumbent::settle().
  void join(Incumbent& incumbent, bool is_shared);

 private:
  CommonEngine& engine();

  const LabelledQuery& query_;
  const CommonMeaning meaning_;
  const CommonAlgorithm algorithm_;
  Interrupt& interrupt_;
  /// For graphs of up to 64 edges, up to 128, and the rest.
  std::array<std::unique_ptr<EdgeEngine>, 3> edge_engines_;
  EdgeEngine* edge_engine_ = nullptr;
  std::optional<KindPair> pair_;
  std::unique_ptr<CommonEngine> vertex_engine_;
};

/// Puts an incumbent's best in order and fills in what the search leaves out: the edges of an
/// induced subgraph, and a single like vertex where there is no common edge.
CommonSubgraph finished(CommonSubgraph found, const LabelledQuery& query,
                        const LabelledGraph& graph, Measure measure);

/// The whole of it, for one pair on one thread.
CommonSubgraph maximum_common_subgraph(const LabelledQuery& query, const LabelledGraph& graph,
                                       const CommonMeaning& meaning, CommonAlgorithm algorithm,
                                       Incumbent& incumbent, Interrupt& interrupt);

}  // namespace graphsieve
