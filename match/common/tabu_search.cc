// A first solution by local search. Each pair of like vertices counts the mapped pairs that it
// conflicts with. A move maps a pair with the fewest and unmaps those, which are then barred for a
// few moves; now and then a random pair is forced in. A move costs O(pairs). The seed is fixed, so
// a pair of graphs always gets the same result. Nothing here bears on a bound.

#include <algorithm>

#include "graph/hash.h"
#include "match/common/engines.h"

namespace graphsieve {
namespace {

class TabuSearch {
 public:
  explicit TabuSearch(const KindPair& pair)
      : left_(pair.sides[0]), right_(pair.sides[1]), costs_(left_.size() * right_.size()) {
    for (uint32_t cell = 0; cell < costs_.size(); ++cell) {
      const VertexPair ends = pair_at(cell);
      if (left_.kind(ends.query) != right_.kind(ends.graph)) costs_[cell] = kBarred;
    }
  }

  void run(uint64_t moves, Lane& lane) {
    for (; move_ < moves && !lane.is_over(); ++move_) {
      lane.interrupt().tick(costs_.size() / 4);
      std::vector<uint32_t>& released = releases_[move_ % releases_.size()];
      for (const uint32_t cell : released) costs_[cell] -= kBarred;
      released.clear();
      const uint32_t cell = choose();
      if (cell == kNone) continue;
      map(cell);
      const auto size = static_cast<uint32_t>(mapped_.size());
      if (size >= lane.need()) lane.offer(size, mapped_);
    }
  }

 private:
  // Added to the cost of a pair that is unlike, mapped or tabu. No count of conflicts reaches it.
  static constexpr int16_t kBarred = 4096;
  static constexpr uint64_t kMovesBetweenKicks = 200;

  VertexPair pair_at(uint32_t cell) const { return {cell / right_.size(), cell % right_.size()}; }
  uint32_t random_below(size_t limit) { return static_cast<uint32_t>(mix(++seed_) % limit); }

  uint32_t choose() {
    int16_t least = kBarred;
    for (const int16_t cost : costs_) least = std::min(least, cost);
    if (least == kBarred) return kNone;
    if (move_ % kMovesBetweenKicks == 0) least = kBarred - 1;
    const auto fits = [least](int16_t cost) { return cost <= least; };
    const auto start = costs_.begin() + random_below(costs_.size());
    auto found = std::find_if(start, costs_.end(), fits);
    if (found == costs_.end()) found = std::find_if(costs_.begin(), start, fits);
    return static_cast<uint32_t>(found - costs_.begin());
  }

  void map(uint32_t cell) {
    const VertexPair added = pair_at(cell);
    std::erase_if(mapped_, [&](VertexPair old) {
      if (old.query != added.query && old.graph != added.graph &&
          left_.row(old.query)[added.query] == right_.row(old.graph)[added.graph]) {
        return false;
      }
      count_conflicts(old, -1);
      const uint64_t release = move_ + 4 + random_below(releases_.size() - 4);
      releases_[release % releases_.size()].push_back(old.query * right_.size() + old.graph);
      return true;
    });
    mapped_.push_back(added);
    costs_[cell] += kBarred;
    count_conflicts(added, 1);
  }

  void count_conflicts(VertexPair pair, int16_t change) {
    const uint32_t width = right_.size();
    // The vertex itself gets a kind that nothing on the other side has.
    arcs_.assign(right_.row(pair.graph), right_.row(pair.graph) + width);
    arcs_[pair.graph] = kNone - 1;
    steps_.resize(width);
    uint32_t steps_kind = kNone - 1;
    for (uint32_t vertex = 0; vertex < left_.size(); ++vertex) {
      const uint32_t kind = vertex == pair.query ? kNone - 2 : left_.row(pair.query)[vertex];
      if (kind != steps_kind) {
        for (uint32_t i = 0; i < width; ++i) steps_[i] = arcs_[i] == kind ? int16_t{0} : change;
        steps_kind = kind;
      }
      int16_t* costs = costs_.data() + vertex * width;
      for (uint32_t i = 0; i < width; ++i) costs[i] += steps_[i];
    }
  }

  const KindGraph& left_;
  const KindGraph& right_;
  /// A row for each vertex of the query.
  std::vector<int16_t> costs_;
  std::vector<VertexPair> mapped_;
  /// A ring, by move: the pairs whose tabu ends then.
  std::array<std::vector<uint32_t>, 16> releases_;
  std::vector<uint32_t> arcs_;
  std::vector<int16_t> steps_;
  uint64_t move_ = 0;
  uint64_t seed_ = 0;
};

}  // namespace

void run_tabu_search(const KindPair& pair, uint64_t moves, Lane& lane) {
  TabuSearch(pair).run(moves, lane);
}

}  // namespace graphsieve
