#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <mutex>
#include <span>

#include "graph/interrupt.h"
#include "match/common/common_subgraph.h"

namespace graphsieve {

/// What is known of one pair of graphs: the best common subgraph so far and a bound on any other.
/// It holds at every moment, so a search may be interrupted anywhere. Safe to share among threads.
class Incumbent {
 public:
  struct State {
    uint32_t size;
    uint32_t ceiling;
    /// The least size that is worth finding.
    uint32_t need;
    uint64_t nodes;

    /// Whether the best is proven, or else nothing reaches the floor.
    bool is_settled() const { return need > ceiling; }
  };

  /// Subgraphs smaller than `floor` are of no interest; `ceiling` is a bound known beforehand.
  explicit Incumbent(uint32_t floor = 0, uint32_t ceiling = UINT32_MAX) : floor_(floor) {
    best_.upper_bound = ceiling;
  }

  /// As found: finished() puts it in order.
  CommonSubgraph best() const;
  State state() const;
  bool is_settled() const { return state().is_settled(); }

  /// Starts from what an earlier search of the pair found.
  void adopt(CommonSubgraph found);
  void raise_floor(uint32_t floor);
  /// Records that no subgraph is larger than both `ceiling` and the best.
  void lower_ceiling(uint32_t ceiling);
  /// Records that the search has covered everything, or everything of at least the size `goal`.
  void settle(uint32_t goal = 0) { lower_ceiling(std::max(goal, state().need) - 1); }

 private:
  friend class Lane;
  /// The first branches on the way to a node, each counted from 1.
  using Path = std::array<uint16_t, 7>;

  mutable std::mutex mutex_;
  CommonSubgraph best_;
  uint32_t floor_;
  uint64_t nodes_ = 0;
  Path best_path_{};
  Path last_claimed_{};
};

/// One thread's walk through a search tree.
///
/// Lanes that share a tree all walk its top, and each subtree below goes to the first that gets
/// there. Among equally large subgraphs the one earliest in the tree wins, so the result is that of
/// a single lane. For this, the order of branches must not depend on need().
class Lane {
 public:
  struct Limits {
    uint64_t nodes = UINT64_MAX;
    /// Look only for subgraphs of at least this size.
    uint32_t goal = 0;
    bool is_shared = false;
  };

  Lane(Incumbent& incumbent, const Limits& limits, Interrupt& interrupt);
  ~Lane();
  Lane(const Lane&) = delete;
  Lane& operator=(const Lane&) = delete;

  /// The least size that is worth finding. Once the walk is to end, nothing can reach it.
  uint32_t need() const { return need_; }
  bool is_over() const { return need_ == kUnreachable; }
  bool has_run_out() const { return nodes_ >= limits_.nodes; }
  uint64_t nodes() const { return nodes_; }
  Interrupt& interrupt() const { return interrupt_; }

  /// Counts a node that takes `work` steps of a few nanoseconds.
  void visit(uint64_t work) {
    interrupt_.tick(work);
    if (++nodes_ >= next_look_) [[unlikely]] {
      look();
    }
  }

  /// Whether this lane is to take a branch of a node that has `depth` decisions above it. A node's
  /// branches must come in ascending order.
  bool enter(uint32_t depth, uint32_t branch) {
    return depth >= shared_depth_ || claim(depth, branch);
  }

  [[gnu::noinline]] void offer(uint32_t size, std::span<const VertexPair> pairs,
                               std::span<const uint32_t> edges = {});

 private:
  static constexpr uint32_t kUnreachable = 1U << 30;

  [[gnu::noinline]] void look();
  [[gnu::noinline]] bool claim(uint32_t depth, uint32_t branch);
  void update_need();

  Incumbent& incumbent_;
  Interrupt& interrupt_;
  const Limits limits_;
  const uint32_t shared_depth_;
  uint32_t need_ = 0;
  uint64_t nodes_ = 0;
  uint64_t next_look_ = 0;
  Incumbent::Path path_{};
};

}  // namespace graphsieve
