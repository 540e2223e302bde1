#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "graph/generate/dice.h"
#include "graph/interrupt.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// Halves parts of a graph so that few edges cross, as in section 5.1 of Ramovš, "Problem
/// izomorfnega podgrafa" (2013): two black holes grow in turn, then pairs are swapped greedily.
class Bisection {
 public:
  /// The graph's arrays must outlive it.
  Bisection(const SimpleGraph& graph, uint64_t seed, Interrupt& interrupt);

  /// Reorders `part` so that its first (size + 1) / 2 vertices are one half. Edges that leave the
  /// part do not count.
  void halve(std::span<uint32_t> part);
  /// Of the part that was halved last.
  bool is_in_second_half(uint32_t vertex) const { return sides_[vertex] == 1; }

 private:
  static constexpr uint8_t kUndecided = 2;
  static constexpr uint8_t kOutside = 3;

  void grow_black_holes();
  void swap_greedily();
  std::optional<std::pair<uint32_t, uint32_t>> best_swap() const;
  void move(uint32_t vertex);

  SimpleGraph graph_;
  Dice dice_;
  Interrupt& interrupt_;
  std::vector<uint32_t> part_;
  std::vector<uint8_t> sides_;
  // External less internal cost: what the cut gains if the vertex alone changes sides.
  std::vector<int64_t> gains_;
  // By side, the highest gain first.
  std::array<std::set<std::pair<int64_t, uint32_t>, std::greater<>>, 2> by_gain_;
};

}  // namespace graphsieve
