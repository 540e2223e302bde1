#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/packed_graphs.h"
#include "index/feature_key.h"
#include "index/posting_list.h"

namespace graphsieve {

/// For each feature and count level, the graphs of one segment that have it so often.
/// Immutable, so safe to share among threads.
class SegmentIndex {
 public:
  /// The stored form of the index of at most PostingList::kMaxPositions graphs.
  static std::string build(const KindTable& table, const PackedGraphs& graphs,
                           Interrupt& interrupt);
  /// Takes what build() gave.
  explicit SegmentIndex(std::string bytes);
  size_t memory_bytes() const;

  uint32_t graph_count() const { return graph_count_; }
  const Classes& classes() const { return classes_; }
  /// How many kinds each class has.
  std::span<const uint32_t> vertex_class_sizes() const { return vertex_class_sizes_; }
  std::span<const uint32_t> edge_class_sizes() const { return edge_class_sizes_; }
  /// False where vertex kinds are so many that they got no features of their own.
  bool lists_kinds() const { return lists_kinds_; }

  /// A feature's lists, one for each count level that some graph reaches.
  std::span<const PostingList> levels(FeatureKey key) const;
  /// Graphs that may have the feature `times` times (1 or more), if they list it at all.
  PostingList with(FeatureKey key, uint32_t times = 1) const;
  /// Graphs that list basic features only.
  PostingList capped() const { return with(key_of(Shape::capped, 0)); }
  /// Every feature's key, in no order, among zeros.
  std::span<const FeatureKey> key_table() const { return key_table_; }

 private:
  std::unique_ptr<const std::string> bytes_;
  uint32_t graph_count_ = 0;
  bool lists_kinds_ = false;
  Classes classes_;
  std::vector<uint32_t> vertex_class_sizes_;
  std::vector<uint32_t> edge_class_sizes_;
  std::span<const FeatureKey> key_table_;
  /// The lists of the key in slot s are first_lists_[s] up to first_lists_[s + 1].
  std::span<const uint32_t> first_lists_;
  std::vector<PostingList> lists_;
  /// Bit rows for the longer array containers, which intersect faster so.
  BitMatrix expanded_;
};

}  // namespace graphsieve
