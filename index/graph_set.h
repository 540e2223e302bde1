#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "index/posting_list.h"

namespace graphsieve {

/// Some graphs of one segment, to be narrowed list by list. It tracks which of its words are not
/// zero, so each step costs in proportion to what is left.
class GraphSet {
 public:
  /// All `graph_count` graphs.
  explicit GraphSet(uint32_t graph_count);

  bool empty() const { return live_words_.empty(); }
  /// At least this many graphs remain, and at most 64 times as many.
  size_t spread() const { return live_words_.size(); }
  bool contains(uint32_t position) const { return has_bit(bits_, position); }

  /// Each returns whether it removed a graph.
  bool keep(const PostingList& list);
  bool keep_any(std::span<const PostingList> lists);
  bool remove_all(std::span<const PostingList> lists);
  bool keep(const GraphSet& other) { return keep_bits(other.bits_.data()); }

  void add(const GraphSet& other);
  std::vector<uint32_t> positions() const;

 private:
  bool keep_bits(const uint64_t* bits);
  void gather(std::span<const PostingList> lists);

  std::vector<uint64_t> bits_;
  std::vector<uint16_t> live_words_;
  std::vector<uint64_t> scratch_;
};

}  // namespace graphsieve
