#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "match/subgraph/collector.h"
#include "match/subgraph/domain_frame.h"
#include "match/subgraph/nogoods.h"
#include "match/subgraph/pair_relations.h"
#include "match/subgraph/search_path.h"

namespace graphsieve {

/// A search that narrows the domain of every unmapped vertex at each node and goes on with the most
/// constrained one. Its arguments must outlive it.
///
/// With some `failures_in_first_run`, it suits the search for one mapping: it learns which vertices
/// fail, prefers images of high degree and now and then starts over, never repeating what it has
/// refuted. With 0 it never restarts and its choices depend on the decisions so far alone, so
/// mappings come in the same order however the search is divided.
class ForwardChecking {
 public:
  ForwardChecking(const DenseModel& model, const PairRelations& relations, const Plan& plan,
                  uint32_t failures_in_first_run, Interrupt& interrupt);

  /// What a node costs for each unmapped vertex, in operations on words.
  static constexpr uint32_t work_per_domain(size_t words) {
    return static_cast<uint32_t>(8 + 2 * words);
  }

  /// `is_part` says that others search the rest of the tree, so restarts must keep to the path.
  void start(const SearchPath& path, bool is_part);
  /// Goes on for about `work` operations on words.
  Progress advance(int64_t work, Collector& collector, Tally& tally);
  /// Takes the later half of the untried images of the shallowest level that has some out of this
  /// search.
  std::optional<Subtree> give_away();

 private:
  /// The mapping of one vertex.
  struct Level {
    uint32_t vertex;
    /// Holds the domains from before this level, for as long as it has images to try.
    uint32_t frame;
    /// Of the vertex, in that frame.
    uint32_t place;
    uint32_t untried_count;
    bool had_choice;
  };

  template <typename Rows>
  Progress search(Rows rows, int64_t work, Collector& collector, Tally& tally);
  template <typename Rows>
  void follow(Rows rows, const SearchPath& path);
  template <typename Rows>
  uint32_t try_image(Rows rows, uint32_t image);
  template <typename Rows>
  bool narrow(Rows rows, const DomainFrame& from, uint32_t place, uint32_t image, DomainFrame& to);
  template <typename Rows>
  void fill_masks(Rows rows, uint32_t vertex, uint32_t image);
  template <typename Rows>
  void open(Rows rows, uint32_t frame, uint32_t place);
  template <typename Rows>
  uint32_t pick_image(Rows rows, Level& level);
  uint32_t most_constrained(const DomainFrame& frame) const;
  void set_open_neighbours(uint32_t vertex, int change);
  [[gnu::noinline]] bool finish(const DomainFrame& frame, BitRow images, Collector& collector);
  [[gnu::noinline]] void restart();
  void begin_run();

  const DenseModel& model_;
  const PairRelations& relations_;
  const Plan& plan_;
  uint32_t failures_in_first_run_;
  bool restarts_;
  Interrupt& interrupt_;
  /// How many vertices are left when the collector takes over.
  uint32_t last_vertices_;

  /// The domains with which each run begins.
  DomainFrame root_;
  /// The vertices with which each run begins, so that parts given away do not overlap.
  std::vector<uint32_t> pinned_;
  bool is_exhausted_ = false;
  std::vector<DomainFrame> frames_;
  std::vector<Level> levels_;
  /// By level.
  BitMatrix untried_;
  /// By vertex; kNone where it has none yet.
  std::vector<uint32_t> images_;
  std::vector<int32_t> open_neighbours_;
  /// By relation of the vertex being mapped: the images that it leaves.
  BitMatrix masks_;
  AllDifferentCounting all_different_;

  Nogoods nogoods_;
  /// By vertex: how often it has had a part in a failure, from 1 up.
  std::vector<float> weights_;
  /// By image.
  std::vector<float> preferences_;
  uint64_t runs_ = 0;
  double failures_per_run_ = 0;
  uint64_t failures_left_ = 0;
};

}  // namespace graphsieve
