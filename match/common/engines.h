#pragma once

// The searches behind CommonSolver. One thread uses each at a time.

#include <memory>

#include "match/common/incumbent.h"
#include "match/common/kind_pair.h"

namespace graphsieve {

/// No search takes a graph with more vertices, and none for edges one with more edges.
inline constexpr uint32_t kMostCommonElements = 1024;

/// A branch and bound search on one pair of graphs.
class CommonEngine {
 public:
  virtual ~CommonEngine() = default;
  /// Walks the tree from its root, and offers the lane all that reaches its need.
  virtual void search(Lane& lane) = 0;
};

/// For vertices. `pair` must outlive the result.
std::unique_ptr<CommonEngine> make_partition_search(const KindPair& pair, bool connected,
                                                    Interrupt& interrupt);
std::unique_ptr<CommonEngine> make_ilyashenko_search(const KindPair& pair, bool connected,
                                                     Interrupt& interrupt);
/// For vertices, not connected. It takes memory in the square of `pair.like_pairs`.
std::unique_ptr<CommonEngine> make_clique_search(const KindPair& pair, Interrupt& interrupt);

/// For vertices, not connected: offers what a local search of so many moves finds.
void run_tabu_search(const KindPair& pair, uint64_t moves, Lane& lane);

/// For edges: one query against one graph after another.
class EdgeEngine : public CommonEngine {
 public:
  /// Makes `graph` the one to search, and returns a bound on the result.
  virtual uint32_t load(const LabelledGraph& graph) = 0;
};

/// For graphs of up to `most_edges` edges, and no fewer than the query's. `query` must outlive it.
std::unique_ptr<EdgeEngine> make_edge_search(const LabelledQuery& query,
                                             const CommonMeaning& meaning, uint32_t most_edges);

}  // namespace graphsieve
