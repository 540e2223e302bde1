#include "graph/bound_pattern.h"

#include <algorithm>

namespace graphsieve {
namespace {

Guard guard_from(const Predicate& predicate, const KindTable& table) {
  Guard guard;
  if (!predicate.involves_anchored()) {
    guard.tags.resize(words_for(table.tags().size()));
    table.tag_index().select(predicate, guard.tags);
    return guard;
  }
  guard.test = predicate.test;
  if (predicate.test == Predicate::Test::anchored) guard.anchored = predicate.anchored_number();
  for (const Predicate& operand : predicate.operands) {
    guard.operands.push_back(guard_from(operand, table));
  }
  std::stable_partition(guard.operands.begin(), guard.operands.end(), [](const Guard& operand) {
    return operand.test == Predicate::Test::label;
  });
  return guard;
}

std::optional<Guard> overlooked_by(const Pattern& pattern, const KindTable& table,
                                   Meaning meaning) {
  if (meaning != Meaning::exact || !pattern.overlooked) return std::nullopt;
  return guard_from(*pattern.overlooked, table);
}

}  // namespace

BoundPattern::BoundPattern(const PatternShape& shape, const KindTable& table, Meaning meaning,
                           Interrupt& interrupt)
    : shape_(shape),
      overlooked_(overlooked_by(shape.pattern(), table, meaning)),
      allowed_(shape.allowed_in(table, overlooked_ ? Meaning::induced : meaning, interrupt)) {
  if (shape.anchored().empty()) return;
  for (const PatternShape& inner : shape.anchored()) {
    anchored_.push_back(std::make_unique<BoundPattern>(inner, table, Meaning::subgraph, interrupt));
  }
  for (const Predicate& predicate : pattern().predicates) {
    guards_.emplace_back();
    if (predicate.involves_anchored()) guards_.back() = guard_from(predicate, table);
  }
}

const Guard* BoundPattern::guard_of(uint32_t vertex) const {
  if (guards_.empty()) return nullptr;
  const std::optional<Guard>& guard = guards_[pattern().vertex_predicates[vertex]];
  return guard ? &*guard : nullptr;
}

}  // namespace graphsieve
