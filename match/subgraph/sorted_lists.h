#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace graphsieve {

/// Vertices in ascending order.
using SortedList = std::span<const uint32_t>;

inline SortedList from_vertex_on(SortedList list, uint32_t lowest) {
  return lowest == 0 ? list : SortedList(std::ranges::lower_bound(list, lowest), list.end());
}

namespace sorted_lists {

inline constexpr ptrdiff_t kBlock = 8;

inline bool block_has(const uint32_t* block, uint32_t vertex) {
#ifdef __SSE2__
  const __m128i wanted = _mm_set1_epi32(static_cast<int>(vertex));
  const auto* halves = reinterpret_cast<const __m128i*>(block);
  return _mm_movemask_epi8(_mm_or_si128(_mm_cmpeq_epi32(_mm_loadu_si128(halves), wanted),
                                        _mm_cmpeq_epi32(_mm_loadu_si128(halves + 1), wanted))) != 0;
#else
  return std::count(block, block + kBlock, vertex) != 0;
#endif
}

}  // namespace sorted_lists

/// Writes the vertices that both lists have to `out`, which has room for the shorter list and
/// overlaps neither. Each vertex of the shorter is compared with a block of the longer at once, as
/// in Lemire, Boytsov and Kurz, "SIMD Compression and the Intersection of Sorted Integers".
inline SortedList intersect_lists(SortedList shorter, SortedList longer, uint32_t* out) {
  using sorted_lists::kBlock;
  if (shorter.size() > longer.size()) std::swap(shorter, longer);
  size_t size = 0;
  if (longer.size() < kBlock) {
    for (const uint32_t vertex : shorter) {
      out[size] = vertex;
      size += std::ranges::count(longer, vertex);
    }
    return {out, size};
  }
  const bool is_lopsided = longer.size() > 16 * kBlock * shorter.size();
  const uint32_t* block = longer.data();
  const uint32_t* last = block + longer.size() - kBlock;
  for (const uint32_t vertex : shorter) {
    if (is_lopsided) block = std::lower_bound(block, last, vertex);
    while (block[kBlock - 1] < vertex) {
      if (block == last) return {out, size};
      block += std::min(kBlock, last - block);
    }
    out[size] = vertex;
    size += sorted_lists::block_has(block, vertex) ? 1 : 0;
  }
  return {out, size};
}

}  // namespace graphsieve
