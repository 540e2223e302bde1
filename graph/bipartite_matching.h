#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "graph/graph.h"

namespace graphsieve {

/// Gives left items distinct right items, one augmenting path at a time.
class BipartiteMatching {
 public:
  BipartiteMatching(size_t left_count, size_t right_count)
      : right_of_(left_count, kNone), rights_(right_count) {}

  /// Finds a partner for `start`, moving earlier items as needed; false if none can be had.
  /// `options(left, visit)` calls `visit(right)` for each right item that would suit `left`.
  template <typename Options>
  bool augment(uint32_t start, Options&& options) {
    uint32_t unmatched = kNone;
    queue_.assign(1, start);
    for (size_t next = 0; next < queue_.size() && unmatched == kNone; ++next) {
      const uint32_t left = queue_[next];
      options(left, [&](uint32_t right) {
        Right& item = rights_[right];
        if (unmatched != kNone || item.seen_for == start) return;
        item.seen_for = start;
        item.reached_from = left;
        if (item.partner == kNone) {
          unmatched = right;
        } else {
          queue_.push_back(item.partner);
        }
      });
    }
    for (uint32_t right = unmatched; right != kNone;) {
      const uint32_t left = rights_[right].reached_from;
      rights_[right].partner = left;
      right = std::exchange(right_of_[left], right);
    }
    return unmatched != kNone;
  }

 private:
  struct Right {
    uint32_t partner = kNone;
    uint32_t seen_for = kNone;
    uint32_t reached_from = kNone;
  };

  std::vector<uint32_t> right_of_;
  std::vector<Right> rights_;
  std::vector<uint32_t> queue_;
};

}  // namespace graphsieve
