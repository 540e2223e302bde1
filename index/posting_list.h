#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "graph/bit_matrix.h"

namespace graphsieve {

/// The positions, within one segment, of the graphs that have some feature. A view of a bitmap in
/// Roaring's portable format: a segment is small enough for that to be a single container, which
/// is read in place.
class PostingList {
 public:
  static constexpr uint32_t kMaxPositions = 1U << 16;

  /// No graph.
  PostingList() = default;
  /// `roaring` is what write() appended.
  explicit PostingList(const char* roaring);

  /// Appends a list of ascending positions, not empty, and pads it to 8 bytes.
  static void write(std::span<const uint16_t> positions, std::string& out);

  /// The same list, to be read from `bits`, which this fills.
  PostingList as_bits(MutableBitRow bits) const;

  uint32_t size() const { return size_; }
  bool has_bits() const { return has_bits_; }
  /// Only if has_bits(): a word for every 64 graphs of the segment.
  const uint64_t* bits() const { return static_cast<const uint64_t*>(data_); }
  /// Only unless has_bits().
  std::span<const uint16_t> positions() const {
    return {static_cast<const uint16_t*>(data_), size_};
  }

  /// `row` has a bit for each graph of the segment.
  void add_to(MutableBitRow row) const;

 private:
  const void* data_ = nullptr;
  uint32_t size_ = 0;
  bool has_bits_ = false;
};

}  // namespace graphsieve
