#pragma once

#include <atomic>
#include <cstdint>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <vector>

#include "match/common/common_subgraph.h"

namespace graphsieve {

/// Where a graph is in its target. It orders as storage does.
struct GraphPlace {
  uint32_t segment = 0;
  uint32_t position = 0;
  auto operator<=>(const GraphPlace&) const = default;
};

/// A graph's similarity as an exact fraction, with its place to break ties.
struct Standing {
  uint32_t size = 0;
  /// The size of the larger graph.
  uint32_t larger = 0;
  GraphPlace place;

  double similarity() const { return larger == 0 ? 0 : static_cast<double>(size) / larger; }
  /// Whether it ranks before the other.
  bool operator<(const Standing& other) const {
    const uint64_t own = uint64_t{size} * std::max(other.larger, 1U);
    const uint64_t others = uint64_t{other.size} * std::max(larger, 1U);
    return own != others ? own > others : place < other.place;
  }
};

/// What it takes to enter a ranking. It only ever rises, so an old copy is safe to use.
struct Bar {
  double min_similarity = 0;
  /// The last of a full ranking.
  std::optional<Standing> last;

  bool admits(const Standing& standing) const {
    return (!last || standing < *last) &&
           (min_similarity == 0 || standing.similarity() >= min_similarity);
  }
  double least_similarity() const { return last ? last->similarity() : min_similarity; }
  /// The least size that it admits; more than `larger` if there is none.
  uint32_t floor_for(uint32_t larger, GraphPlace place) const;
};

struct RankedGraph {
  Standing standing;
  CommonSubgraph common;
};

/// The most similar graphs so far. Safe to call from many threads.
class Ranking {
 public:
  /// A `top` of 0 is no limit.
  Ranking(uint64_t top, double min_similarity) : top_(top), bar_{min_similarity} {}

  Bar bar() const;
  /// Changes whenever bar() may have.
  uint64_t version() const { return version_.load(std::memory_order_relaxed); }

  /// Takes the graph in if it belongs, in place of what was known of it unless that was better.
  void offer(RankedGraph graph);
  /// The graphs in the ranking that have entered or improved since the last call.
  std::vector<RankedGraph> take_news();
  /// Best first.
  std::vector<RankedGraph> graphs() const;

 private:
  const uint64_t top_;
  mutable std::mutex mutex_;
  Bar bar_;
  std::set<Standing> order_;
  std::map<GraphPlace, RankedGraph> graphs_;
  std::set<GraphPlace> news_;
  std::atomic<uint64_t> version_ = 0;
};

}  // namespace graphsieve
