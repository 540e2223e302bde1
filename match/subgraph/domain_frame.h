#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "graph/bit_matrix.h"
#include "graph/graph.h"

namespace graphsieve {

/// The domains of the vertices that are not yet mapped, at one node of a search. Each has a
/// *place*.
struct DomainFrame {
  struct Entry {
    uint32_t vertex;
    uint32_t size;
  };

  /// Makes room for `places` domains, whose contents are left to the caller.
  void resize(uint32_t places, size_t words_each) {
    count = places;
    if (entries.size() < places) [[unlikely]] {
      grow(words_each);
    }
  }
  uint32_t place_of(uint32_t vertex) const {
    uint32_t place = 0;
    while (entries[place].vertex != vertex) ++place;
    return place;
  }
  template <typename Rows>
  uint64_t* domain(Rows rows, uint32_t place) {
    return words.data() + place * rows.words();
  }
  template <typename Rows>
  const uint64_t* domain(Rows rows, uint32_t place) const {
    return words.data() + place * rows.words();
  }
  /// False if nothing is left of the domain.
  template <typename Rows>
  bool keep(Rows rows, uint32_t place, const uint64_t* images) {
    rows.intersect(domain(rows, place), images);
    entries[place].size = rows.count(domain(rows, place));
    return entries[place].size != 0;
  }

  uint32_t count = 0;
  std::vector<Entry> entries;
  std::vector<uint64_t> words;

 private:
  [[gnu::noinline]] void grow(size_t words_each) {
    entries.resize(count);
    words.resize(count * words_each);
  }
};

/// The counting all-different propagator of McCreesh and Prosser, "A Parallel, Backjumping Subgraph
/// Isomorphism Algorithm Using Supplemental Graphs". It unites the domains from the smallest up. If
/// some k of them hold fewer than k images there is no mapping, and if just k, no other vertex can
/// have those.
class AllDifferentCounting {
 public:
  AllDifferentCounting(uint32_t vertices, size_t words)
      : first_of_size_(vertices + 2), next_(vertices), united_(words), taken_(words) {}

  /// Returns a vertex that is left without an image, or kNone.
  template <typename Rows>
  uint32_t propagate(Rows rows, DomainFrame& frame) {
    const uint32_t too_large = frame.count + 1;
    std::fill_n(first_of_size_.begin(), too_large + 1, kNone);
    uint32_t small_ones = 0;
    for (uint32_t place = frame.count; place-- > 0;) {
      const uint32_t size = std::min(frame.entries[place].size, too_large);
      next_[place] = std::exchange(first_of_size_[size], place);
      small_ones += size != too_large ? 1 : 0;
    }

    rows.fill(united_.data(), 0);
    bool has_taken = false;
    uint32_t members = 0;
    uint32_t images = 0;
    for (uint32_t size = 1; size <= too_large; ++size) {
      for (uint32_t place = first_of_size_[size]; place != kNone; place = next_[place]) {
        uint64_t* domain = frame.domain(rows, place);
        if (has_taken) {
          rows.subtract(domain, taken_.data());
          frame.entries[place].size = rows.count(domain);
          if (frame.entries[place].size == 0) return frame.entries[place].vertex;
        }
        // The union has outgrown all the domains that could yet join it.
        if (images > small_ones) {
          if (has_taken) continue;
          return kNone;
        }
        rows.unite(united_.data(), domain);
        images = rows.count(united_.data());
        if (images < ++members) return frame.entries[place].vertex;
        if (images == members) {
          rows.copy(taken_.data(), united_.data());
          has_taken = true;
        }
      }
    }
    return kNone;
  }

 private:
  std::vector<uint32_t> first_of_size_;
  std::vector<uint32_t> next_;
  std::vector<uint64_t> united_;
  std::vector<uint64_t> taken_;
};

}  // namespace graphsieve
