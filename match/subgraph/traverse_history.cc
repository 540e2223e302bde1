// Algorithm 5.2 of Ramovš, "Problem izomorfnega podgrafa" (2013): a depth-first walk that goes on
// to the neighbour from which the shortest other way leads back to visited vertices, so that a
// search in this order closes cycles early. Each estimate is a breadth-first search.
//
// Departure: as written, ESTIMATENEXT keeps the vertices it has seen among the next ones, and never
// ends where no way leads back. Here it drops them.

#include "match/subgraph/traverse_history.h"

#include <algorithm>
#include <utility>

#include "match/subgraph/vertex_orders.h"

namespace graphsieve {
namespace {

class Traversal {
 public:
  Traversal(const SimpleGraph& shape, Interrupt& interrupt)
      : shape_(shape),
        interrupt_(interrupt),
        is_visited_(shape.vertex_count()),
        visited_neighbours_(shape.vertex_count()),
        seen_in_(shape.vertex_count()) {}

  void visit(uint32_t vertex) {
    if (is_visited_[vertex] != 0) return;
    is_visited_[vertex] = 1;
    order_.push_back(vertex);
    path_.push_back(vertex);
    for (const uint32_t next : shape_.neighbours(vertex)) ++visited_neighbours_[next];
  }

  void finish_piece() {
    while (!path_.empty()) {
      const uint32_t next = best_neighbour(path_.back());
      next == kNone ? path_.pop_back() : visit(next);
    }
  }

  std::vector<uint32_t> take_order() { return std::move(order_); }

 private:
  // Steps to the visited vertices, and minus how many those steps reach; with no way there, kNone
  // and the size of the dead end. Less is better.
  using Estimate = std::pair<uint32_t, int64_t>;

  uint32_t best_neighbour(uint32_t vertex) {
    interrupt_.tick(1 + shape_.degree(vertex));
    // Where one step leads back, the estimate needs no search, and a longer way cannot win.
    uint32_t best = kNone;
    uint32_t unvisited = 0;
    for (const uint32_t next : shape_.neighbours(vertex)) {
      if (is_visited_[next] != 0) continue;
      ++unvisited;
      if (best == kNone || visited_neighbours_[next] > visited_neighbours_[best]) best = next;
    }
    if (unvisited <= 1 || visited_neighbours_[best] > 1) return best;

    Estimate least{kNone, INT64_MAX};
    for (const uint32_t next : shape_.neighbours(vertex)) {
      if (is_visited_[next] != 0) continue;
      const Estimate estimate = estimate_next(next, vertex, least.first);
      if (estimate < least) std::tie(least, best) = std::pair(estimate, next);
    }
    return best;
  }

  Estimate estimate_next(uint32_t start, uint32_t from, uint32_t most_steps) {
    seen_in_[start] = ++search_;
    seen_.assign(1, start);
    size_t done = 0;
    for (uint32_t steps = 1; done < seen_.size(); ++steps) {
      if (steps > most_steps) return {kNone, INT64_MAX};
      int64_t reached = 0;
      for (const size_t end = seen_.size(); done < end; ++done) {
        interrupt_.tick(1 + shape_.degree(seen_[done]));
        for (const uint32_t next : shape_.neighbours(seen_[done])) {
          if (seen_in_[next] == search_ || (done == 0 && next == from)) continue;
          seen_in_[next] = search_;
          seen_.push_back(next);
          reached += is_visited_[next];
        }
      }
      if (reached != 0) return {steps, -reached};
    }
    return {kNone, seen_.size()};
  }

  const SimpleGraph& shape_;
  Interrupt& interrupt_;
  std::vector<uint32_t> order_;
  std::vector<uint32_t> path_;
  std::vector<uint8_t> is_visited_;
  std::vector<uint32_t> visited_neighbours_;
  std::vector<uint32_t> seen_;
  std::vector<uint64_t> seen_in_;
  uint64_t search_ = 0;
};

}  // namespace

std::vector<uint32_t> traverse_history(const SimpleGraph& shape, std::span<const uint32_t> start,
                                       Interrupt& interrupt) {
  Traversal traversal(shape, interrupt);
  for (const uint32_t vertex : start) traversal.visit(vertex);
  for (const uint32_t vertex : degree_order(shape, interrupt)) {
    traversal.finish_piece();
    traversal.visit(vertex);
  }
  return traversal.take_order();
}

}  // namespace graphsieve
