#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "graph/bit_matrix.h"

namespace graphsieve {

/// In ascending order: a processor that has one has those before it.
enum class InstructionSet : uint8_t { portable, avx2, avx512 };

inline InstructionSet best_instruction_set() {
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) {
    return InstructionSet::portable;
  }
  return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vpopcntdq")
             ? InstructionSet::avx512
             : InstructionSet::avx2;
#else
  return InstructionSet::portable;
#endif
}

/// The words of a row of `bits` bits, padded to a width that with_wide_rows() has code for.
constexpr size_t padded_words(size_t bits) {
  const size_t words = words_for(bits);
  return words <= 16 ? std::bit_ceil(words) : (words + 7) / 8 * 8;
}

/// Operations on bit rows of `Words` words, or of any multiple of 8 if that is 0. They are plain
/// loops, which the compiler turns into the vector instructions of the function they end up in.
/// A row that is written may not overlap another argument.
template <size_t Words>
struct WideRows {
  size_t blocks = 0;

  size_t words() const { return Words != 0 ? Words : 8 * blocks; }

  void copy(uint64_t* __restrict out, const uint64_t* row) const {
    for (size_t i = 0; i < words(); ++i) out[i] = row[i];
  }
  void both(uint64_t* __restrict out, const uint64_t* a, const uint64_t* b) const {
    for (size_t i = 0; i < words(); ++i) out[i] = a[i] & b[i];
  }
  void only_first(uint64_t* __restrict out, const uint64_t* a, const uint64_t* b) const {
    for (size_t i = 0; i < words(); ++i) out[i] = a[i] & ~b[i];
  }
  void fill(uint64_t* out, uint64_t word) const {
    for (size_t i = 0; i < words(); ++i) out[i] = word;
  }
  void intersect(uint64_t* __restrict out, const uint64_t* row) const {
    for (size_t i = 0; i < words(); ++i) out[i] &= row[i];
  }
  void subtract(uint64_t* __restrict out, const uint64_t* row) const {
    for (size_t i = 0; i < words(); ++i) out[i] &= ~row[i];
  }
  void unite(uint64_t* __restrict out, const uint64_t* row) const {
    for (size_t i = 0; i < words(); ++i) out[i] |= row[i];
  }
  /// Leaves the members above `bit`.
  void keep_above(uint64_t* out, uint32_t bit) const {
    for (size_t i = 0; i < bit / 64; ++i) out[i] = 0;
    out[bit / 64] &= ~uint64_t{1} << (bit % 64);
  }
  /// Leaves the members below `bit`.
  void keep_below(uint64_t* out, uint32_t bit) const {
    out[bit / 64] &= (uint64_t{1} << (bit % 64)) - 1;
    for (size_t i = bit / 64 + 1; i < words(); ++i) out[i] = 0;
  }

  bool any(const uint64_t* row) const {
    uint64_t seen = 0;
    for (size_t i = 0; i < words(); ++i) seen |= row[i];
    return seen != 0;
  }
  uint32_t count(const uint64_t* row) const {
    uint64_t members = 0;
    for (size_t i = 0; i < words(); ++i) members += std::popcount(row[i]);
    return static_cast<uint32_t>(members);
  }
  uint32_t count_both(const uint64_t* a, const uint64_t* b) const {
    uint64_t members = 0;
    for (size_t i = 0; i < words(); ++i) members += std::popcount(a[i] & b[i]);
    return static_cast<uint32_t>(members);
  }
};

namespace versions {

// `flatten` pulls all that the kernel calls into the function, and so under its instruction set.
template <typename Kernel, typename Rows>
[[gnu::flatten]] auto portable(Kernel& kernel, Rows rows) {
  return kernel(rows);
}

#ifdef __x86_64__
template <typename Kernel, typename Rows>
[[gnu::flatten, gnu::target("avx2,bmi,bmi2,popcnt")]] auto avx2(Kernel& kernel, Rows rows) {
  return kernel(rows);
}

template <typename Kernel, typename Rows>
[[gnu::flatten, gnu::target("avx512f,avx512vl,avx512vpopcntdq,bmi,bmi2,popcnt")]] auto avx512(
    Kernel& kernel, Rows rows) {
  return kernel(rows);
}
#endif

template <typename Kernel, size_t Words>
auto chosen([[maybe_unused]] InstructionSet set, Kernel& kernel, WideRows<Words> rows) {
#ifdef __x86_64__
  if constexpr (Words == 0 || Words > 2) {
    if (set == InstructionSet::avx512) return avx512(kernel, rows);
  }
  if (set != InstructionSet::portable) return avx2(kernel, rows);
#endif
  return portable(kernel, rows);
}

}  // namespace versions

/// Calls `kernel` with the WideRows for `words`, a result of padded_words(), in a version compiled
/// for `set`. What the kernel seldom calls should be `noinline`, or every version gets a copy.
template <typename Kernel>
auto with_wide_rows(InstructionSet set, size_t words, Kernel&& kernel) {
  switch (words) {
    case 1:
      return versions::chosen(set, kernel, WideRows<1>());
    case 2:
      return versions::chosen(set, kernel, WideRows<2>());
    case 4:
      return versions::chosen(set, kernel, WideRows<4>());
    case 8:
      return versions::chosen(set, kernel, WideRows<8>());
    case 16:
      return versions::chosen(set, kernel, WideRows<16>());
    default:
      return versions::chosen(set, kernel, WideRows<0>{words / 8});
  }
}

}  // namespace graphsieve
