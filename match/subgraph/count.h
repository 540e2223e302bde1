#pragma once

#include <cstdint>

namespace graphsieve {

/// A number of mappings. Past 64 bits it sticks at the largest value and says so.
class Count {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for an integer.
  constexpr Count(uint64_t value = 0) : value_(value) {}

  uint64_t value() const { return value_; }
  bool overflowed() const { return overflowed_; }

  Count& operator+=(Count other) {
    return settle(__builtin_add_overflow(value_, other.value_, &value_) || other.overflowed_);
  }
  Count& operator*=(Count other) {
    if (value_ == 0 || other.value_ == 0) return *this = 0;
    return settle(__builtin_mul_overflow(value_, other.value_, &value_) || other.overflowed_);
  }

  /// The ways to pick `k` of `n` things, in order.
  static Count arrangements(uint64_t n, uint64_t k) {
    if (k > n) return 0;
    Count ways = 1;
    for (uint64_t i = 0; i < k && !ways.overflowed_; ++i) ways *= n - i;
    return ways;
  }

  /// The ways to pick `k` of `n` things, in no order.
  static Count combinations(uint64_t n, uint64_t k) {
    if (k > n) return 0;
    if (k == 1) return n;
    __uint128_t ways = 1;
    for (uint64_t i = 1; i <= k; ++i) {
      ways = ways * (n - k + i) / i;
      if (ways > UINT64_MAX) return Count().settle(true);
    }
    return static_cast<uint64_t>(ways);
  }

 private:
  Count& settle(bool overflowed) {
    overflowed_ = overflowed_ || overflowed;
    if (overflowed_) value_ = UINT64_MAX;
    return *this;
  }

  uint64_t value_;
  bool overflowed_ = false;
};

}  // namespace graphsieve
