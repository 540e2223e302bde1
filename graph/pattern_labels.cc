#include "graph/pattern_labels.h"

#include <utility>

namespace graphsieve {

Pattern without_labels(Pattern pattern, IgnoredLabels ignored) {
  if (!ignored.any()) return pattern;
  // An entry that nothing uses any more must go, or the index would still ask for its anchors.
  std::vector<Predicate> old = std::exchange(pattern.predicates, {Predicate()});
  std::vector<uint32_t> numbers(old.size(), kNone);
  const auto renumber = [&](uint32_t& entry, bool is_ignored) {
    if (is_ignored || old[entry] == Predicate()) {
      entry = 0;
      return;
    }
    if (numbers[entry] == kNone) {
      numbers[entry] = static_cast<uint32_t>(pattern.predicates.size());
      pattern.predicates.push_back(old[entry]);
    }
    entry = numbers[entry];
  };
  for (uint32_t& entry : pattern.vertex_predicates) renumber(entry, ignored.of_vertices);
  for (Edge& edge : pattern.edges) renumber(edge.tag, ignored.of_edges);

  if (ignored.of_vertices) pattern.anchored.clear();
  for (Pattern& inner : pattern.anchored) inner = without_labels(std::move(inner), ignored);
  std::erase_if(pattern.orientations, [&](const Orientation& orientation) {
    return orientation.kind == Orientation::Kind::centre ? ignored.of_vertices : ignored.of_edges;
  });
  // They are all about labels.
  pattern.hints.clear();
  return pattern;
}

}  // namespace graphsieve
