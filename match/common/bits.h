#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace graphsieve {

/// A set of integers below 64 * kWords, as a value.
template <size_t kWords>
class Bits {
 public:
  static Bits of(uint32_t member) {
    Bits bits;
    bits.add(member);
    return bits;
  }

  void add(uint32_t member) { words_[word_of(member)] |= uint64_t{1} << (member % 64); }
  void remove(uint32_t member) { words_[word_of(member)] &= ~(uint64_t{1} << (member % 64)); }
  bool has(uint32_t member) const { return ((words_[word_of(member)] >> (member % 64)) & 1) != 0; }

  bool any() const {
    uint64_t all = 0;
    for (const uint64_t word : words_) all |= word;
    return all != 0;
  }
  uint32_t count() const {
    uint32_t count = 0;
    for (const uint64_t word : words_) count += std::popcount(word);
    return count;
  }
  /// Only if any().
  uint32_t lowest() const {
    size_t i = 0;
    while (i + 1 < kWords && words_[i] == 0) ++i;
    return static_cast<uint32_t>(64 * i + __builtin_ctzll(words_[i]));
  }
  /// Removes the lowest member and returns it. Only if any().
  uint32_t pop() {
    const uint32_t member = lowest();
    words_[word_of(member)] &= words_[word_of(member)] - 1;
    return member;
  }

  Bits& operator&=(const Bits& other) {
    for (size_t i = 0; i < kWords; ++i) words_[i] &= other.words_[i];
    return *this;
  }
  Bits& operator|=(const Bits& other) {
    for (size_t i = 0; i < kWords; ++i) words_[i] |= other.words_[i];
    return *this;
  }
  Bits& operator-=(const Bits& other) {
    for (size_t i = 0; i < kWords; ++i) words_[i] &= ~other.words_[i];
    return *this;
  }
  friend Bits operator&(Bits a, const Bits& b) { return a &= b; }
  friend Bits operator|(Bits a, const Bits& b) { return a |= b; }
  friend Bits operator-(Bits a, const Bits& b) { return a -= b; }

 private:
  static size_t word_of(uint32_t member) { return kWords == 1 ? 0 : member / 64; }

  std::array<uint64_t, kWords> words_{};
};

namespace bits_detail {

template <typename Work>
[[gnu::noinline, gnu::flatten]] void run_plainly(const Work& work) {
  work();
}

#ifdef __x86_64__
template <typename Work>
[[gnu::noinline, gnu::flatten, gnu::target("popcnt")]] void run_with_popcnt(const Work& work) {
  work();
}
#endif

}  // namespace bits_detail

/// Runs `work`, and all that it inlines, with the POPCNT instruction if this processor has it.
template <typename Work>
void with_fast_counts(const Work& work) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("popcnt")) return bits_detail::run_with_popcnt(work);
#endif
  bits_detail::run_plainly(work);
}

}  // namespace graphsieve
