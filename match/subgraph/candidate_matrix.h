#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/instance.h"

namespace graphsieve {

/// Ullmann's matrix M: a row for each pattern vertex, with a 1 in the column of each graph vertex
/// that may still be its image. Calls that remove ones return false once a row is empty; the matrix
/// must then be restored before further use. Equation numbers are Ramovš's (see ullmann.cc).
class CandidateMatrix {
 public:
  /// How a search gets an earlier matrix back.
  enum class Memory : uint8_t { copies, trail };

  CandidateMatrix(Instance& instance, Memory memory);

  /// M0 for the instance's graph, from labels and degrees (3.5), refined. Refuses a graph for which
  /// the matrix or its copies would be too large.
  bool start();

  /// The first column from `least` on that has a 1 in the row and that no row has chosen, or kNone.
  uint32_t next_free_column(uint32_t row, uint32_t least) const;
  /// Remembers the matrix, then leaves the row this column alone.
  void choose(uint32_t row, uint32_t column);
  /// Undoes the latest choice, which was this row's, and all since.
  void restore(uint32_t row);
  /// By row: the column chosen, or kNone.
  Mapping chosen() const { return chosen_; }
  bool is_taken(uint32_t column) const { return has_bit(taken_, column); }

  /// Removes each 1 that lacks a partner for some neighbour (3.6), until none does.
  bool refine();
  /// Leaves the unchosen neighbours of a row only columns adjacent, by a fitting arc, to its own.
  bool confine_neighbours(uint32_t row);
  /// Leaves a row only the columns in `allowed`.
  bool confine(uint32_t row, BitRow allowed);

 private:
  // An arc of the pattern. `slot` numbers the distinct kinds of arcs.
  struct Arc {
    uint32_t slot;
    uint32_t target;
    auto operator<=>(const Arc&) const = default;
  };
  struct Change {
    size_t word;
    uint64_t before;
  };

  MutableBitRow row_of(uint32_t row) { return {words_.data() + row * stride_, stride_}; }
  BitRow row_of(uint32_t row) const { return {words_.data() + row * stride_, stride_}; }
  void refuse_if_too_large() const;
  void build_adjacency();
  void gather_support(uint32_t row, uint32_t slot);
  void forget_changed_rows();

  Instance& instance_;
  Memory memory_;
  std::vector<uint32_t> slot_kinds_;
  // Parallel to the pattern's arcs, but those of one vertex are in order of slot.
  std::vector<Arc> arcs_;
  // Row slot * n + j holds the neighbours of j by arcs that fit the slot. A sparse graph has none.
  BitMatrix adjacency_;

  size_t stride_ = 0;
  std::vector<uint64_t> words_;
  std::vector<uint32_t> chosen_;
  std::vector<uint64_t> taken_;
  uint32_t depth_ = 0;
  std::vector<std::vector<uint64_t>> copies_;
  std::vector<Change> trail_;
  std::vector<size_t> trail_marks_;

  // The rows whose neighbours refinement has yet to check against them, as a ring.
  std::vector<uint32_t> changed_rows_;
  uint32_t first_changed_ = 0;
  uint32_t changed_count_ = 0;
  std::vector<uint8_t> is_changed_;
  std::vector<uint64_t> support_;
};

}  // namespace graphsieve
