#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "graph/compiled_pattern.h"

namespace graphsieve {

/// A vertex predicate that involves anchored patterns, with all its other parts worked out.
struct Guard {
  /// all_of, any_of, none_of or anchored; or `label`, for a part that `tags` decides.
  Predicate::Test test = Predicate::Test::label;
  std::vector<uint64_t> tags;
  /// An entry of BoundPattern::anchored().
  uint32_t anchored = 0;
  /// Those that tags decide come first.
  std::vector<Guard> operands;
};

/// A pattern compiled for one run of graphs, with what kinds leave open: its guards, the patterns
/// they are anchored to, its orientations, and the vertices it overlooks. Immutable. Its arguments
/// must outlive it.
class BoundPattern {
 public:
  BoundPattern(const PatternShape& shape, const KindTable& table, Meaning meaning,
               Interrupt& interrupt);
  BoundPattern(const BoundPattern&) = delete;
  BoundPattern& operator=(const BoundPattern&) = delete;

  const Pattern& pattern() const { return shape_.pattern(); }
  CompiledPattern compiled() const { return {shape_.shape(), &allowed_}; }
  /// Whether every mapping of compiled() is a mapping of the pattern.
  bool is_plain() const {
    return guards_.empty() && !overlooked_ && pattern().orientations.empty();
  }

  /// By entry of the pattern's predicates; empty if none has a guard.
  const std::vector<std::optional<Guard>>& guards() const { return guards_; }
  /// Null if the vertex has none.
  const Guard* guard_of(uint32_t vertex) const;
  const std::vector<std::unique_ptr<BoundPattern>>& anchored() const { return anchored_; }
  /// If there is one, compiled() is only `induced`, and a mapping must cover all that fail this.
  const std::optional<Guard>& overlooked() const { return overlooked_; }

 private:
  const PatternShape& shape_;
  std::optional<Guard> overlooked_;
  AllowedKinds allowed_;
  std::vector<std::optional<Guard>> guards_;
  std::vector<std::unique_ptr<BoundPattern>> anchored_;
};

}  // namespace graphsieve
