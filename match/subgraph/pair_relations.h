#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/dense_model.h"
#include "match/subgraph/plan.h"

namespace graphsieve {

/// What the images of two pattern vertices must have to do with each other.
struct Relation {
  static constexpr uint8_t kApart = ArcSlots::kMost;
  enum class Order : uint8_t { any, above, below };

  /// Of the arc between them, or kApart.
  uint8_t slot = kApart;
  /// How many of the thresholds their common neighbours reach.
  uint8_t paths = 0;
  /// Where the second image lies beside the first, to break symmetry.
  Order order = Order::any;
};

/// What forward checking needs beyond a DenseModel, and takes longer to work out: the relation of
/// every two pattern vertices, and narrower domains. Safe to share among threads once built.
class PairRelations {
 public:
  /// To find one mapping it breaks the pattern's symmetry, even where `plan` has not troubled to.
  PairRelations(const MatchTask& task, const DenseModel& model, const Plan& plan,
                Interrupt& interrupt);

  /// About how many operations the constructor takes.
  static uint64_t cost(const DenseModel& model);

  /// False if the filters have shown that there is no mapping. Nothing else may be used then.
  bool is_feasible() const { return is_feasible_; }
  const BitMatrix& domains() const { return domains_; }

  /// The distinct relations of `vertex` to others.
  std::span<const Relation> of(uint32_t vertex) const { return relations_[vertex]; }
  /// By other vertex: an entry of of(vertex).
  const uint16_t* numbers(uint32_t vertex) const { return &numbers_[vertex * relations_.size()]; }
  /// The vertices that have enough neighbours in common with `image`. `paths` is from 1 up.
  const uint64_t* near(uint32_t paths, uint32_t image) const {
    return near_[paths - 1][image].data();
  }
  /// How many vertices must have a higher image.
  uint32_t followers(uint32_t vertex) const { return followers_[vertex]; }

 private:
  void measure_paths(const DenseModel& model, Interrupt& interrupt);
  void number_relations(const DenseModel& model, const Plan& plan, Interrupt& interrupt);

  bool is_feasible_ = false;
  BitMatrix domains_;
  std::vector<BitMatrix> near_;
  std::vector<uint16_t> numbers_;
  std::vector<std::vector<Relation>> relations_;
  std::vector<uint32_t> followers_;
};

}  // namespace graphsieve
