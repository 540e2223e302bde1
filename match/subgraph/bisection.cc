#include "match/subgraph/bisection.h"

#include <algorithm>

namespace graphsieve {

Bisection::Bisection(const SimpleGraph& graph, uint64_t seed, Interrupt& interrupt)
    : graph_(graph),
      dice_(seed),
      interrupt_(interrupt),
      sides_(graph.vertex_count(), kOutside),
      gains_(graph.vertex_count()) {}

void Bisection::halve(std::span<uint32_t> part) {
  for (const uint32_t vertex : part_) sides_[vertex] = kOutside;
  part_.assign(part.begin(), part.end());
  for (const uint32_t vertex : part_) sides_[vertex] = kUndecided;
  grow_black_holes();
  swap_greedily();
  std::partition(part.begin(), part.end(), [&](uint32_t vertex) { return sides_[vertex] == 0; });
}

void Bisection::grow_black_holes() {
  // A vertex stands beside a hole once for each edge, so drawing one draws an edge.
  std::array<std::vector<uint32_t>, 2> beside;
  std::vector<uint32_t> anywhere = part_;
  for (size_t turn = 0; turn < part_.size(); ++turn) {
    const uint8_t hole = turn % 2;
    uint32_t vertex = 0;
    do {
      interrupt_.tick(4);
      vertex = dice_.draw(beside[hole].empty() ? anywhere : beside[hole]);
    } while (sides_[vertex] != kUndecided);
    sides_[vertex] = hole;
    interrupt_.tick(graph_.degree(vertex));
    for (const uint32_t next : graph_.neighbours(vertex)) {
      if (sides_[next] == kUndecided) beside[hole].push_back(next);
    }
  }
}

void Bisection::swap_greedily() {
  std::array<int64_t, 2> highest{INT32_MIN, INT32_MIN};
  for (const uint32_t vertex : part_) {
    interrupt_.tick(1 + graph_.degree(vertex));
    int64_t& gain = gains_[vertex] = 0;
    for (const uint32_t next : graph_.neighbours(vertex)) {
      if (sides_[next] != kOutside) gain += sides_[next] == sides_[vertex] ? -1 : 1;
    }
    highest[sides_[vertex]] = std::max(highest[sides_[vertex]], gain);
  }
  if (highest[0] + highest[1] <= 0) return;

  for (const uint32_t vertex : part_) {
    interrupt_.tick(32);
    by_gain_[sides_[vertex]].emplace(gains_[vertex], vertex);
  }
  while (const auto pair = best_swap()) {
    move(pair->first);
    move(pair->second);
  }
  for (auto& side : by_gain_) side.clear();
}

// An edge within the pair stays cut, so a pair may gain less than its vertices do, but never more.
std::optional<std::pair<uint32_t, uint32_t>> Bisection::best_swap() const {
  std::optional<std::pair<uint32_t, uint32_t>> best;
  int64_t best_gain = 0;
  for (const auto& [x_gain, x] : by_gain_[0]) {
    if (x_gain + by_gain_[1].begin()->first <= best_gain) break;
    for (const auto& [y_gain, y] : by_gain_[1]) {
      if (x_gain + y_gain <= best_gain) break;
      interrupt_.tick(8);
      const int64_t gain = x_gain + y_gain - (graph_.kind_between(x, y) != kNone ? 2 : 0);
      if (gain <= best_gain) continue;
      best_gain = gain;
      best = {x, y};
    }
  }
  return best;
}

void Bisection::move(uint32_t vertex) {
  const auto update = [&](uint32_t changed, uint8_t side, int64_t gain) {
    interrupt_.tick(64);
    auto entry = by_gain_[sides_[changed]].extract({gains_[changed], changed});
    entry.value().first = gains_[changed] = gain;
    sides_[changed] = side;
    by_gain_[side].insert(std::move(entry));
  };
  update(vertex, 1 - sides_[vertex], -gains_[vertex]);
  for (const uint32_t next : graph_.neighbours(vertex)) {
    if (sides_[next] == kOutside) continue;
    update(next, sides_[next], gains_[next] + (sides_[next] == sides_[vertex] ? -2 : 2));
  }
}

}  // namespace graphsieve
