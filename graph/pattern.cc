#include "graph/pattern.h"

#include <utility>

namespace graphsieve {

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
