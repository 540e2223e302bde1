// Ullmann's algorithm with Mihelič and Čibej's improvements, as given by Ramovš, "Problem
// izomorfnega podgrafa" (2013), section 3.5.
//
// Rows are fixed in one of three orders. A choice at once confines the row's neighbours to the
// column's (filter 3.7) and, for induced matching, keeps all other rows away from them (3.8);
// refinement follows. A trail of changes replaces the copies of the matrix, so the space is
// proportional to its p * n cells.
//
// Departures, beyond those in ullmann.cc:
// - The trail records words and not single cells.
// - The filters alone suffice for a right answer, so refinement below the root is an option.

#include "match/subgraph/algorithm.h"
#include "match/subgraph/candidate_matrix.h"
#include "match/subgraph/vertex_orders.h"

namespace graphsieve {
namespace {

std::vector<uint32_t> row_order(UllmannPlusOptions::Order order, const SimpleGraph& pattern,
                                Interrupt& interrupt) {
  using Order = UllmannPlusOptions::Order;
  if (order == Order::degree) return degree_order(pattern, interrupt);
  if (order == Order::breadth_first) return breadth_first_order(pattern, interrupt);
  return best_first_order(pattern, interrupt);
}

class UllmannPlus final : public InstanceMatcher {
 public:
  UllmannPlus(const UllmannPlusOptions& options, const MatchTask& task, Interrupt& interrupt)
      : InstanceMatcher(task, interrupt),
        refine_once_(options.refine_once),
        order_(row_order(options.order, task.pattern.shape, interrupt)) {}

 private:
  void search() override {
    if (!matrix_.start()) return;
    instance_.depth_first(
        0, [&](uint32_t depth, uint32_t& column) { return step(order_[depth], column); },
        [&](uint32_t depth) { matrix_.restore(order_[depth]); },
        [&] { return instance_.take(matrix_.chosen()); });
  }

  bool step(uint32_t row, uint32_t& least) {
    for (uint32_t column = 0; (column = matrix_.next_free_column(row, least)) != kNone;) {
      least = column + 1;
      matrix_.choose(row, column);
      if (filter_neighbours(row) && filter_others(row, column) &&
          (refine_once_ || matrix_.refine())) {
        return true;
      }
      matrix_.restore(row);
    }
    return false;
  }

  // 3.7
  bool filter_neighbours(uint32_t row) { return matrix_.confine_neighbours(row); }

  // 3.8
  bool filter_others(uint32_t row, uint32_t column) {
    if (!instance_.is_induced()) return true;
    apart_.assign(words_for(instance_.graph().vertex_count()), ~uint64_t{0});
    for (const uint32_t near : instance_.graph().neighbours(column)) clear_bit(apart_, near);
    instance_.interrupt().tick(order_.size() + instance_.graph().degree(column));
    auto neighbours = instance_.pattern().neighbours(row);
    for (uint32_t other = 0; other < order_.size(); ++other) {
      if (!neighbours.empty() && neighbours[0] == other) {
        neighbours = neighbours.subspan(1);
      } else if (matrix_.chosen()[other] == kNone && !matrix_.confine(other, apart_)) {
        return false;
      }
    }
    return true;
  }

  bool refine_once_;
  std::vector<uint32_t> order_;
  CandidateMatrix matrix_{instance_, CandidateMatrix::Memory::trail};
  std::vector<uint64_t> apart_;
};

}  // namespace

std::unique_ptr<Matcher> matcher_for(const UllmannPlusOptions& options, const MatchTask& task,
                                     Interrupt& interrupt) {
  return std::make_unique<UllmannPlus>(options, task, interrupt);
}

}  // namespace graphsieve
