#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "index/feature_key.h"

namespace graphsieve {

/// The slot of an open-addressed table that holds `key`, or else the empty one (0) where it
/// belongs. The table's size is a power of two. Stored tables depend on this function.
inline size_t find_slot(std::span<const FeatureKey> table, FeatureKey key) {
  const size_t last = table.size() - 1;
  size_t slot = ((key ^ key >> 29) * 0x9e3779b97f4a7c15) >> 32 & last;
  while (table[slot] != key && table[slot] != 0) slot = (slot + 1) & last;
  return slot;
}

/// Numbers distinct keys from 0 in order of first sight.
class KeyNumbering {
 public:
  KeyNumbering() : table_(kFirstSize), numbers_(kFirstSize) {}

  uint32_t number(FeatureKey key) {
    const size_t slot = find_slot(table_, key);
    return table_[slot] == key ? numbers_[slot] : insert(slot, key);
  }
  /// kNone for a key not seen.
  uint32_t find(FeatureKey key) const {
    const size_t slot = find_slot(table_, key);
    return table_[slot] == key ? numbers_[slot] : kNone;
  }
  size_t size() const { return slots_.size(); }
  FeatureKey key(size_t number) const { return table_[slots_[number]]; }

  void clear() {
    for (const uint32_t slot : slots_) table_[slot] = 0;
    slots_.clear();
  }

 private:
  static constexpr size_t kFirstSize = 1024;

  uint32_t insert(size_t slot, FeatureKey key) {
    const auto number = static_cast<uint32_t>(slots_.size());
    table_[slot] = key;
    numbers_[slot] = number;
    slots_.push_back(static_cast<uint32_t>(slot));
    if (3 * slots_.size() > table_.size()) [[unlikely]] {
      grow();
    }
    return number;
  }

  void grow() {
    std::vector<FeatureKey> larger(2 * table_.size());
    numbers_.resize(larger.size());
    for (uint32_t number = 0; number < slots_.size(); ++number) {
      const size_t slot = find_slot(larger, key(number));
      larger[slot] = key(number);
      numbers_[slot] = number;
      slots_[number] = static_cast<uint32_t>(slot);
    }
    table_.swap(larger);
  }

  std::vector<FeatureKey> table_;
  std::vector<uint32_t> numbers_;
  std::vector<uint32_t> slots_;
};

}  // namespace graphsieve
