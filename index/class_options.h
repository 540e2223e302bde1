#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/bit_matrix.h"
#include "index/features.h"

namespace graphsieve {

/// The classes that each vertex kind, or each edge kind, of a pattern allows.
class ClassOptions {
 public:
  /// `allowed_of(k)` gives the graph kinds that pattern kind k allows.
  template <typename AllowedOf>
  ClassOptions(size_t pattern_kinds, AllowedOf allowed_of, std::span<const uint8_t> class_of_kind,
               std::span<const uint32_t> class_sizes, Interrupt& interrupt)
      : options_(pattern_kinds, class_sizes.size()),
        sole_(pattern_kinds, kNoClass),
        whole_(pattern_kinds) {
    for (uint32_t kind = 0; kind < pattern_kinds; ++kind) {
      interrupt.tick(class_of_kind.size());
      const MutableBitRow options = options_[kind];
      size_t kinds = 0;
      for_each_bit(allowed_of(kind), [&](uint32_t allowed) {
        set_bit(options, class_of_kind[allowed]);
        ++kinds;
      });
      size_t classes = 0;
      size_t kinds_in_classes = 0;
      for_each_bit(options, [&](uint32_t option) {
        sole_[kind] = ++classes == 1 ? option : kNoClass;
        kinds_in_classes += class_sizes[option];
      });
      whole_[kind] = kinds == kinds_in_classes;
    }
  }

  BitRow of(uint32_t kind) const { return options_[kind]; }
  /// By pattern kind: its class if it allows just one, else kNoClass.
  std::span<const uint32_t> sole() const { return sole_; }
  /// Whether it allows every kind of its classes, so that they say all there is to say.
  bool is_whole(uint32_t kind) const { return whole_[kind]; }

 private:
  BitMatrix options_;
  std::vector<uint32_t> sole_;
  std::vector<bool> whole_;
};

}  // namespace graphsieve
