#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "index/similarity_bounds.h"

namespace graphsieve {

/// Tells which graphs of a segment cannot share a connected subgraph of some size with a query.
/// It holds only in a segment without loops and parallel or opposed edges. One thread uses it at a
/// time. The index and the interrupt must outlive it.
class ConnectedScreen {
 public:
  /// Sizes are in edges, or else in the vertices of an induced subgraph. It works fastest if the
  /// query's most central edges come first. Nothing if the query is too large or too dense.
  static std::optional<ConnectedScreen> make(const SegmentIndex& index, const ClassGraph& query,
                                             bool by_edges, Interrupt& interrupt);

  /// Removes from `graphs`, which has a bit for each graph of the segment, some that share nothing
  /// of `size` (2 or more) or larger. Returns false, and removes none, if that is too much work.
  bool narrow(MutableBitRow graphs, uint32_t size);

 private:
  /// A set of the query's *units*: its edges, or its vertices.
  using Units = uint64_t;

  /// One place in the query where a feature occurs.
  struct Occurrence {
    Units units;
    uint32_t feature;
  };
  struct Feature {
    std::span<const PostingList> levels;
    /// How often the subgraph in hand has it.
    uint32_t times = 0;
    /// Of those, with its latest unit.
    uint32_t new_times = 0;
    /// By level, made on first use.
    std::vector<std::vector<uint64_t>> expanded;
  };
  /// 64 graphs, of which some are left.
  struct Word {
    uint64_t graphs;
    uint32_t position;
  };

  ConnectedScreen(const SegmentIndex& index, Interrupt& interrupt)
      : index_(index), interrupt_(interrupt) {}

  void list_occurrences(const SimpleGraph& shape, std::span<const Units> arc_units);
  void grow(Units taken, Units frontier, Units open, uint32_t depth);
  void take(uint32_t unit, Units taken, Units frontier, Units open, uint32_t depth);
  std::span<const Word> keep_listed(std::span<const Word> words, std::span<Word> room);
  bool reaches_size(Units taken, Units frontier, Units open) const;
  const uint64_t* bits_of(Feature& feature, uint32_t level);

  const SegmentIndex& index_;
  Interrupt& interrupt_;
  /// By unit.
  std::vector<Units> touching_;
  std::vector<std::vector<Occurrence>> occurrences_;
  std::vector<Feature> features_;

  uint32_t size_ = 0;
  int64_t work_left_ = 0;
  /// By the number of units taken: the graphs that have all their features.
  std::vector<std::span<const Word>> left_;
  std::vector<Word> words_;
  std::vector<uint64_t> passed_;
  std::vector<uint32_t> counted_;
  std::vector<const uint64_t*> lists_;
};

}  // namespace graphsieve
