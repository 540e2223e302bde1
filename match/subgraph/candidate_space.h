#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "match/subgraph/candidate_sets.h"
#include "match/subgraph/plan.h"
#include "match/subgraph/sorted_lists.h"

namespace graphsieve {

/// For each link of a plan, the graph's neighbour lists cut down to the link's edge kinds and its
/// step's candidates. A list is made on first use and kept, within a bound on memory. One thread
/// uses it at a time. Its arguments must outlive it.
class CandidateSpace {
 public:
  CandidateSpace(const CompiledPattern& pattern, const SimpleGraph& graph,
                 const CandidateSets& sets, const Plan& plan, Interrupt& interrupt);

  /// Where the link leads from `image`. It lasts until the next call for that link. Every vertex in
  /// it has an allowed kind, but some may not be candidates.
  SortedList row(uint32_t link, uint32_t image) {
    if (links_[link].is_whole) return graph_.neighbours(image);
    const Entry& entry = entry_of(key_of(link, image));
    return entry.key == kFree ? make_row(link, image) : entry.row;
  }

  /// The candidates of a step that has no link, or all vertices where those are many.
  SortedList roots(uint32_t step);

 private:
  static constexpr uint64_t kFree = UINT64_MAX;
  struct Entry {
    uint64_t key = kFree;
    SortedList row;
  };
  struct Link {
    uint32_t vertex;
    BitRow kinds;
    /// Cutting would remove too little.
    bool is_whole;
    std::vector<uint32_t> latest_row;
  };

  static uint64_t key_of(uint32_t link, uint32_t image) { return uint64_t{link} << 32 | image; }
  Entry& entry_of(uint64_t key) {
    size_t slot = (key * 0x9E3779B97F4A7C15) >> 40;
    for (;; ++slot) {
      Entry& entry = entries_[slot & (entries_.size() - 1)];
      if (entry.key == key || entry.key == kFree) return entry;
    }
  }
  SortedList make_row(uint32_t link, uint32_t image);
  SortedList keep(uint64_t key, SortedList row);

  const SimpleGraph& graph_;
  const CandidateSets& sets_;
  const Plan& plan_;
  Interrupt& interrupt_;
  std::vector<Link> links_;
  /// A hash table, at most half full.
  std::vector<Entry> entries_;
  size_t kept_rows_ = 0;
  size_t kept_images_ = 0;
  /// None ever outgrows its capacity, so rows stay where they are.
  std::deque<std::vector<uint32_t>> pages_;
  std::vector<std::vector<uint32_t>> roots_;
  std::vector<uint32_t> all_vertices_;
};

}  // namespace graphsieve
