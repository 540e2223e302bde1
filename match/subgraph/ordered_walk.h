#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "match/subgraph/collector.h"
#include "match/subgraph/dense_model.h"
#include "match/subgraph/search_path.h"

namespace graphsieve {

/// Backtracks in the plan's order and looks no further than the next step, so a node costs a few
/// ANDs of rows. Its arguments must outlive it.
class OrderedWalk {
 public:
  OrderedWalk(const DenseModel& model, const Plan& plan);

  /// `path` must follow the plan's order.
  void start(const SearchPath& path);
  /// Goes on for about `work` operations on words.
  Progress advance(int64_t work, Collector& collector, Tally& tally);
  /// Takes the later half of the untried images of the shallowest step that has some out of this
  /// walk.
  std::optional<Subtree> give_away();
  /// While it is paused.
  SearchPath path() const;
  /// How many images of the first step it has begun, in all its life.
  uint64_t roots() const { return roots_; }

 private:
  struct Link {
    const uint64_t* matrix;
    uint32_t step;
  };

  template <typename Rows>
  Progress walk(Rows rows, int64_t work, Collector& collector, Tally& tally);
  template <typename Rows>
  bool open(Rows rows, uint32_t step, int64_t& work);
  [[gnu::noinline]] bool finish(Collector& collector, int64_t& work);

  const DenseModel& model_;
  const Plan& plan_;
  /// Parallel to the plan's links.
  std::vector<Link> links_;
  /// For the first steps of an induced pattern: a bit for each earlier step with no link.
  std::vector<uint32_t> apart_;
  uint32_t last_step_;

  uint64_t roots_ = 0;
  uint32_t step_ = 0;
  /// By step.
  BitMatrix untried_;
  std::vector<uint32_t> images_;
  /// The images of the steps before step_.
  std::vector<uint64_t> used_;
};

}  // namespace graphsieve
