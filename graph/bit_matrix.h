#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace graphsieve {

/// A set of small integers, a bit each, in words that someone else owns.
using BitRow = std::span<const uint64_t>;
using MutableBitRow = std::span<uint64_t>;

constexpr size_t words_for(size_t bits) { return (bits + 63) / 64; }
inline bool has_bit(BitRow row, size_t bit) { return ((row[bit / 64] >> (bit % 64)) & 1) != 0; }
inline void set_bit(MutableBitRow row, size_t bit) { row[bit / 64] |= uint64_t{1} << (bit % 64); }
inline void clear_bit(MutableBitRow row, size_t bit) {
  row[bit / 64] &= ~(uint64_t{1} << (bit % 64));
}

/// Sets the first `bits` bits and clears the rest; `row` has just the words they need.
inline void fill_bits(MutableBitRow row, size_t bits) {
  for (uint64_t& word : row) word = ~uint64_t{0};
  if (bits % 64 != 0) row.back() >>= 64 - bits % 64;
}
inline void unite(MutableBitRow row, BitRow other) {
  for (size_t i = 0; i < row.size(); ++i) row[i] |= other[i];
}
inline void intersect(MutableBitRow row, BitRow other) {
  for (size_t i = 0; i < row.size(); ++i) row[i] &= other[i];
}
inline void subtract(MutableBitRow row, BitRow other) {
  for (size_t i = 0; i < row.size(); ++i) row[i] &= ~other[i];
}
inline bool overlap(BitRow a, BitRow b) {
  for (size_t i = 0; i < a.size(); ++i) {
    if ((a[i] & b[i]) != 0) return true;
  }
  return false;
}
inline bool any_bit(BitRow row) { return overlap(row, row); }
inline size_t count_bits(BitRow row) {
  size_t count = 0;
  for (const uint64_t word : row) count += std::popcount(word);
  return count;
}

/// Visits the members in ascending order. `visit` may clear the bit it is given.
template <typename Visit>
void for_each_bit(BitRow row, Visit&& visit) {
  for (size_t i = 0; i < row.size(); ++i) {
    for (uint64_t word = row[i]; word != 0; word &= word - 1) {
      visit(static_cast<uint32_t>(i * 64 + std::countr_zero(word)));
    }
  }
}

/// Equally long bit rows in one allocation.
class BitMatrix {
 public:
  BitMatrix() = default;
  BitMatrix(size_t rows, size_t columns) { reset(rows, columns); }

  /// Resizes and clears, keeping the allocation where it suffices.
  void reset(size_t rows, size_t columns) {
    rows_ = rows;
    stride_ = words_for(columns);
    words_.assign(rows * stride_, 0);
  }
  size_t rows() const { return rows_; }
  BitRow operator[](size_t row) const { return {words_.data() + row * stride_, stride_}; }
  MutableBitRow operator[](size_t row) { return {words_.data() + row * stride_, stride_}; }
  bool test(size_t row, size_t column) const { return has_bit((*this)[row], column); }

 private:
  size_t rows_ = 0;
  size_t stride_ = 0;
  std::vector<uint64_t> words_;
};

}  // namespace graphsieve
