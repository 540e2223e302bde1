#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <optional>

#include "match/common/solver.h"
#include "server/common_query.h"

namespace graphsieve {

/// A pair that a short search did not settle.
struct HardPair {
  explicit HardPair(const Standing& best_case) : hope(best_case), incumbent(0, best_case.size) {}

  Standing hope;
  Incumbent incumbent;
};

/// What the workers of one query share.
struct CommonJob {
  const CommonQuery& options;
  const LabelledQuery& query;
  const SearchTarget& target;
  Ranking& ranking;
};

/// Compares graphs with the query on one thread, and offers the ranking what it finds, even when it
/// is interrupted.
class CommonWorker {
 public:
  /// `check` is called often, and may pause or throw. It is told whether a search is under way.
  CommonWorker(const CommonJob& job, std::function<void(bool)> check);

  /// Gives each promising graph from `first` to `end` a short search. Counts them and their nodes
  /// in `answer`, and adds those that it did not settle to `hard`.
  void scan(GraphPlace first, uint32_t end, CommonAnswer& answer, std::list<HardPair>& hard);

  /// Works alone on a pair for about so many nodes. With `must_fit`, refuses a graph that is too
  /// large; without, leaves it.
  void advance(HardPair& pair, uint64_t nodes, bool must_fit);
  /// Takes part in the whole search of a pair that has been through advance().
  void join(HardPair& pair, bool is_shared);
  /// Offers the ranking what is known of the pair.
  void conclude(HardPair& pair);
  /// Replaces a proven mapping by the one that a search with no head start finds.
  void find_again(const Standing& proven);

 private:
  void compare_briefly(const std::vector<Standing>& hopes, CommonAnswer& answer,
                       std::list<HardPair>& hard);
  void open_segment(uint32_t segment);
  /// Makes the graph the current one, and returns the least size that is of use.
  uint32_t read(GraphPlace place);
  const Bar& bar();
  bool fits() const;
  template <typename Search>
  void search_with(Incumbent& incumbent, const Search& search);
  void offer(const Incumbent& incumbent);

  const CommonJob& job_;
  Interrupt interrupt_;
  CommonSolver solver_;
  Bar bar_;
  uint64_t bar_version_ = UINT64_MAX;

  uint32_t segment_ = kNone;
  std::shared_ptr<const KindTable> table_;
  std::shared_ptr<const PackedGraphs> graphs_;
  std::optional<Relabeller> labels_;

  const LabelledGraph* graph_ = nullptr;
  Standing current_;
  Incumbent* searching_ = nullptr;
  /// The size and bound last offered during this search.
  std::pair<uint32_t, uint32_t> told_;
};

}  // namespace graphsieve
