#include "graph/pattern.h"

#include <algorithm>
#include <utility>

namespace graphsieve {

namespace {

template <typename T>
uint32_t number_in(std::vector<T>& items, T item) {
  const auto number = static_cast<uint32_t>(std::ranges::find(items, item) - items.begin());
  if (number == items.size()) items.push_back(std::move(item));
  return number;
}

}  // namespace

bool Predicate::involves_anchored() const {
  return test == Test::anchored || std::ranges::any_of(operands, &Predicate::involves_anchored);
}

uint32_t Pattern::number_of(Predicate predicate) {
  return number_in(predicates, std::move(predicate));
}

Predicate Pattern::anchor(Pattern inner) {
  if (inner.vertex_count() == 1 && inner.edges.empty() && inner.anchored.empty()) {
    return inner.predicates[inner.vertex_predicates[0]];
  }
  return Predicate::attribute(Predicate::Test::anchored, {},
                              int64_t{number_in(anchored, std::move(inner))});
}

Predicate predicate_from(const Tag& tag) {
  Predicate all;
  if (const auto label = tag.label()) all.operands.push_back(Predicate::has_label(*label));
  for (Attribute& attribute : tag.attributes()) {
    all.operands.push_back(Predicate::attribute(Predicate::Test::equal, std::move(attribute.key),
                                                std::move(attribute.value)));
  }
  if (all.operands.size() == 1) return std::move(all.operands.front());
  return all;
}

Pattern pattern_from(const Graph& graph) {
  Pattern pattern;
  pattern.predicates.reserve(graph.tags.size());
  for (const Tag& tag : graph.tags) pattern.predicates.push_back(predicate_from(tag));
  pattern.vertex_predicates = graph.vertex_tags;
  pattern.edges = graph.edges;
  return pattern;
}

}  // namespace graphsieve
