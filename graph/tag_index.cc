#include "graph/tag_index.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace graphsieve {
namespace {

constexpr size_t kBytesPerMapEntry = 128;

// Values compare with each other just when their families are the same.
int family(const Value& value) {
  if (std::holds_alternative<bool>(value)) return 0;
  return std::holds_alternative<std::string>(value) ? 2 : 1;
}

bool is_nan(const Value& value) { return compare(value, value) != 0; }

bool precedes(const Value& a, const Value& b) {
  return family(a) != family(b) ? family(a) < family(b) : compare(a, b) < 0;
}

}  // namespace

TagIndex::TagIndex(std::span<const Tag> tags, Interrupt& interrupt) : tag_count_(tags.size()) {
  for (uint32_t tag = 0; tag < tags.size(); ++tag) {
    interrupt.tick(16 + tags[tag].bytes().size());
    if (const auto label = tags[tag].label()) by_label_[std::string(*label)].push_back(tag);
    for (Attribute& attribute : tags[tag].attributes()) {
      if (is_nan(attribute.value)) continue;
      columns_[attribute.key].push_back({std::move(attribute.value), tag});
      memory_bytes_ += sizeof(Entry);
    }
    memory_bytes_ += tags[tag].bytes().size();
  }
  memory_bytes_ += (by_label_.size() + columns_.size()) * kBytesPerMapEntry;
  for (auto& column : columns_) {
    std::ranges::sort(column.second, [&](const Entry& a, const Entry& b) {
      interrupt.tick();
      return precedes(a.value, b.value);
    });
  }
}

void TagIndex::select(const Predicate& predicate, MutableBitRow selected) const {
  using Test = Predicate::Test;
  switch (predicate.test) {
    case Test::label:
      if (const auto found = by_label_.find(predicate.text); found != by_label_.end()) {
        for (const uint32_t tag : found->second) set_bit(selected, tag);
      }
      return;
    case Test::any_of:
      for (const Predicate& operand : predicate.operands) select(operand, selected);
      return;
    case Test::all_of:
    case Test::none_of: {
      BitMatrix sets(2, tag_count_);
      fill_bits(sets[0], tag_count_);
      for (const Predicate& operand : predicate.operands) {
        std::ranges::fill(sets[1], 0);
        select(operand, sets[1]);
        (predicate.test == Test::all_of ? intersect : subtract)(sets[0], sets[1]);
      }
      unite(selected, sets[0]);
      return;
    }
    case Test::equal:
    case Test::less:
    case Test::greater:
      select_by_attribute(predicate, selected);
      return;
    case Test::anchored:
      throw std::logic_error("a tag cannot decide an anchored pattern");
  }
}

void TagIndex::select_by_attribute(const Predicate& predicate, MutableBitRow selected) const {
  const auto found = columns_.find(predicate.text);
  if (found == columns_.end() || is_nan(predicate.value)) return;
  const std::vector<Entry>& column = found->second;
  const auto first_not = [&](auto is_before) {
    return std::partition_point(column.begin(), column.end(),
                                [&](const Entry& entry) { return is_before(entry.value); });
  };
  const Value& given = predicate.value;
  auto begin = first_not([&](const Value& value) { return precedes(value, given); });
  auto end = first_not([&](const Value& value) { return !precedes(given, value); });
  if (predicate.test == Predicate::Test::less) {
    end = begin;
    begin = first_not([&](const Value& value) { return family(value) < family(given); });
  } else if (predicate.test == Predicate::Test::greater) {
    begin = end;
    end = first_not([&](const Value& value) { return family(value) <= family(given); });
  }
  for (; begin != end; ++begin) set_bit(selected, begin->tag);
}

}  // namespace graphsieve
