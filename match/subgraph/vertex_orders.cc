#include "match/subgraph/vertex_orders.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <tuple>

namespace graphsieve {
namespace {

// Takes the waiting vertex of the lowest level, then of the highest degree. A vertex waits one
// `level_step` above the neighbour that reached it.
std::vector<uint32_t> spreading_order(const SimpleGraph& shape, uint32_t level_step,
                                      Interrupt& interrupt) {
  using Entry = std::tuple<uint32_t, int64_t, uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
  std::vector<bool> reached(shape.vertex_count());
  const auto reach = [&](uint32_t vertex, uint32_t level) {
    if (reached[vertex]) return;
    reached[vertex] = true;
    waiting.emplace(level, -int64_t{shape.degree(vertex)}, vertex);
  };
  std::vector<uint32_t> order;
  for (const uint32_t start : degree_order(shape, interrupt)) {
    reach(start, 0);
    while (!waiting.empty()) {
      const auto [level, rank, vertex] = waiting.top();
      waiting.pop();
      interrupt.tick(16 + shape.degree(vertex));
      order.push_back(vertex);
      for (const uint32_t next : shape.neighbours(vertex)) reach(next, level + level_step);
    }
  }
  return order;
}

}  // namespace

std::vector<uint32_t> degree_order(const SimpleGraph& shape, Interrupt& interrupt) {
  std::vector<uint32_t> order(shape.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](uint32_t a, uint32_t b) {
    interrupt.tick();
    return shape.degree(a) > shape.degree(b);
  });
  return order;
}

std::vector<uint32_t> breadth_first_order(const SimpleGraph& shape, Interrupt& interrupt) {
  return spreading_order(shape, 1, interrupt);
}

std::vector<uint32_t> best_first_order(const SimpleGraph& shape, Interrupt& interrupt) {
  return spreading_order(shape, 0, interrupt);
}

}  // namespace graphsieve
