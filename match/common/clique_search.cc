// Maximum clique in the association graph, after McCreesh, Ndiaye, Prosser and Solnon, "Clique and
// Constraint Models for Maximum Common (Connected) Subgraph Problems". Each pair of like vertices
// is a candidate, and two candidates conflict if they share a vertex or disagree on an arc. A
// greedy colouring puts candidates that all conflict into one class; a mapping has at most one of
// each. Unlike the cells of McSplit, this sees conflicts between vertices that are both unmapped,
// which pays when labels keep the candidates few. A node costs O(candidates² / 64).
//
// Departure: the rows hold conflicts, not their complement, as conflicts are what a class follows.

#include <algorithm>
#include <numeric>

#include "graph/bit_matrix.h"
#include "match/common/engines.h"

namespace graphsieve {
namespace {

class CliqueSearch final : public CommonEngine {
 public:
  CliqueSearch(const KindPair& pair, Interrupt& interrupt)
      : pair_(pair), levels_(pair.bound + 1), pairs_(pair.bound) {
    for (uint32_t left = 0; left < pair.sides[0].size(); ++left) {
      interrupt.tick(pair.sides[1].size());
      for (uint32_t right = 0; right < pair.sides[1].size(); ++right) {
        if (pair.sides[0].kind(left) == pair.sides[1].kind(right)) {
          candidates_.push_back({left, right});
        }
      }
    }
    find_conflicts(interrupt);
    put_least_conflicted_first(interrupt);
    find_conflicts(interrupt);
    open_.reset(pair.bound + 1, candidates_.size());
    scratch_.reset(2, candidates_.size());
  }

  void search(Lane& lane) override {
    lane_ = &lane;
    fill_bits(open_[0], candidates_.size());
    expand(0);
  }

 private:
  struct Coloured {
    uint32_t candidate;
    /// The number of classes up to its own.
    uint32_t colours;
  };

  void find_conflicts(Interrupt& interrupt) {
    conflicts_.reset(candidates_.size(), candidates_.size());
    for (uint32_t i = 0; i < candidates_.size(); ++i) {
      interrupt.tick(candidates_.size());
      const VertexPair a = candidates_[i];
      const uint32_t* left = pair_.sides[0].row(a.query);
      const uint32_t* right = pair_.sides[1].row(a.graph);
      for (uint32_t j = 0; j < candidates_.size(); ++j) {
        const VertexPair b = candidates_[j];
        if (a.query == b.query || a.graph == b.graph || left[b.query] != right[b.graph]) {
          set_bit(conflicts_[i], j);
        }
      }
    }
  }

  // Fills the order from its end, each time with the candidate that has most conflicts left.
  void put_least_conflicted_first(Interrupt& interrupt) {
    std::vector<int32_t> counts(candidates_.size());
    for (size_t i = 0; i < counts.size(); ++i) {
      counts[i] = static_cast<int32_t>(count_bits(conflicts_[i]));
    }
    std::vector<VertexPair> order(candidates_.size());
    for (size_t place = order.size(); place-- > 0;) {
      interrupt.tick(order.size());
      const size_t worst = std::ranges::max_element(counts) - counts.begin();
      order[place] = candidates_[worst];
      counts[worst] = 0;
      for_each_bit(conflicts_[worst], [&](uint32_t other) { --counts[other]; });
    }
    candidates_ = std::move(order);
  }

  // Lists the candidates of `open` from class number `least` on, in order of class.
  void colour(BitRow open, uint32_t least, std::vector<Coloured>& order) {
    const size_t words = open.size();
    uint64_t* uncoloured = scratch_[0].data();
    uint64_t* fitting = scratch_[1].data();
    std::ranges::copy(open, uncoloured);
    order.clear();
    uint32_t colours = 0;
    for (size_t first = 0; first < words;) {
      if (uncoloured[first] == 0) {
        ++first;
        continue;
      }
      ++colours;
      for (size_t i = first; i < words; ++i) fitting[i] = uncoloured[i];
      for (size_t word = first; word < words; ++word) {
        for (uint64_t bits = fitting[word]; bits != 0;) {
          const auto candidate = static_cast<uint32_t>(64 * word + std::countr_zero(bits));
          const uint64_t* conflicts = conflicts_[candidate].data();
          uncoloured[word] ^= bits & -bits;
          bits &= (bits - 1) & conflicts[word];
          for (size_t i = word + 1; i < words; ++i) fitting[i] &= conflicts[i];
          if (colours >= least) order.push_back({candidate, colours});
        }
      }
    }
  }

  void expand(uint32_t size) {
    const MutableBitRow open = open_[size];
    lane_->visit(8 + open.size() * open.size() * 16);
    if (!any_bit(open)) {
      if (size >= lane_->need()) lane_->offer(size, {pairs_.data(), size});
      return;
    }
    std::vector<Coloured>& order = levels_[size];
    colour(open, lane_->need() - std::min(size, lane_->need()), order);
    for (uint32_t branch = 0; branch < order.size(); ++branch) {
      const Coloured next = order[order.size() - 1 - branch];
      if (size + next.colours < lane_->need()) return;
      if (lane_->enter(size, branch)) {
        std::ranges::copy(open, open_[size + 1].begin());
        subtract(open_[size + 1], conflicts_[next.candidate]);
        pairs_[size] = candidates_[next.candidate];
        expand(size + 1);
      }
      clear_bit(open, next.candidate);
    }
  }

  const KindPair& pair_;
  std::vector<VertexPair> candidates_;
  /// A candidate conflicts with itself.
  BitMatrix conflicts_;
  /// These two go by the number of mapped pairs.
  BitMatrix open_;
  std::vector<std::vector<Coloured>> levels_;
  BitMatrix scratch_;
  std::vector<VertexPair> pairs_;
  Lane* lane_ = nullptr;
};

}  // namespace

std::unique_ptr<CommonEngine> make_clique_search(const KindPair& pair, Interrupt& interrupt) {
  return std::make_unique<CliqueSearch>(pair, interrupt);
}

}  // namespace graphsieve
