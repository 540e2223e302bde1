// Ullmann's algorithm (1976), as given by Ramovš, "Problem izomorfnega podgrafa" (2013), chapter 3,
// and Jiang, "Ullmann Algorithm with Refinement" (2015).
//
// A matrix holds the images that each pattern vertex may still have, at first by label and degree.
// The search fixes one row after another in the pattern's own order, refines the matrix to a fixed
// point after each, and backtracks to a saved copy. With p pattern and n graph vertices, the copies
// take p * p * n bits.
//
// Departures:
// - Line 10 of algorithm 3.1 stops at a column that is a candidate or taken. Here it waits for one
//   that is a candidate and free.
// - Refinement checks edges only, so it cannot replace condition 3.4 for induced matching. The
//   missing edges are checked row by row, and not once all rows are fixed.
// - Refinement rechecks only the neighbours of rows that changed, a word of columns at a time, and
//   honours edge labels and directions. It reaches the same fixed point.

#include <algorithm>

#include "match/subgraph/algorithm.h"
#include "match/subgraph/candidate_matrix.h"

namespace graphsieve {
namespace {

class Ullmann final : public InstanceMatcher {
 public:
  using InstanceMatcher::InstanceMatcher;

 private:
  void search() override {
    if (!matrix_.start()) return;
    instance_.depth_first(
        0, [&](uint32_t row, uint32_t& column) { return step(row, column); },
        [&](uint32_t row) { matrix_.restore(row); },
        [&] { return instance_.take(matrix_.chosen()); });
  }

  bool step(uint32_t row, uint32_t& least) {
    for (uint32_t column = 0; (column = matrix_.next_free_column(row, least)) != kNone;) {
      least = column + 1;
      if (instance_.is_induced() && adds_an_edge(row, column)) continue;
      matrix_.choose(row, column);
      if (matrix_.refine()) return true;
      matrix_.restore(row);
    }
    return false;
  }

  // Refinement has ensured the pattern's edges to earlier rows, so counting shows any other.
  bool adds_an_edge(uint32_t row, uint32_t column) const {
    const auto wanted = instance_.pattern().neighbours(row);
    const auto present = instance_.graph().neighbours(column);
    instance_.interrupt().tick(1 + present.size());
    return std::ranges::count_if(present, [&](uint32_t other) {
             return matrix_.is_taken(other);
           }) != std::ranges::lower_bound(wanted, row) - wanted.begin();
  }

  CandidateMatrix matrix_{instance_, CandidateMatrix::Memory::copies};
};

}  // namespace

std::unique_ptr<Matcher> matcher_for(const UllmannOptions& /*options*/, const MatchTask& task,
                                     Interrupt& interrupt) {
  return std::make_unique<Ullmann>(task, interrupt);
}

}  // namespace graphsieve
