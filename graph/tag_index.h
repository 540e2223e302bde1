#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "graph/bit_matrix.h"
#include "graph/interrupt.h"
#include "graph/pattern.h"

namespace graphsieve {

/// Finds the tags that satisfy a predicate without looking at each. Safe to share among threads.
class TagIndex {
 public:
  TagIndex(std::span<const Tag> tags, Interrupt& interrupt);

  /// Adds the tags that satisfy `predicate` to `selected`, which has a bit for each tag.
  void select(const Predicate& predicate, MutableBitRow selected) const;
  size_t memory_bytes() const { return memory_bytes_; }

 private:
  struct Entry {
    Value value;
    uint32_t tag;
  };

  void select_by_attribute(const Predicate& predicate, MutableBitRow selected) const;

  size_t tag_count_;
  size_t memory_bytes_ = 0;
  std::map<std::string, std::vector<uint32_t>, std::less<>> by_label_;
  /// By attribute key, in order of type and then value.
  std::map<std::string, std::vector<Entry>> columns_;
};

}  // namespace graphsieve
