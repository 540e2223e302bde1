#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "graph/hash.h"

namespace graphsieve {

/// Seeded chance (SplitMix64). Unlike the standard distributions, it is the same on every platform.
class Dice {
 public:
  explicit Dice(uint64_t seed) : state_(mix(seed)) {}

  /// From 0 up to `bound`, which is not included and must not be 0.
  uint64_t below(uint64_t bound) {
    state_ += 0x9e3779b97f4a7c15;
    return static_cast<uint64_t>((__uint128_t{mix(state_)} * bound) >> 64);
  }

  /// Removes one of the items, of which there must be some, and returns it.
  template <typename Item>
  Item draw(std::vector<Item>& items) {
    std::swap(items[below(items.size())], items.back());
    Item item = std::move(items.back());
    items.pop_back();
    return item;
  }

  template <typename Item>
  void shuffle(std::vector<Item>& items) {
    for (size_t left = items.size(); left > 1; --left)
      std::swap(items[left - 1], items[below(left)]);
  }

 private:
  uint64_t state_;
};

}  // namespace graphsieve
