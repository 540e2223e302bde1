#include "tests/support/brute_force.h"

#include <algorithm>
#include <map>
#include <optional>

namespace graphsieve::testing {
namespace {

// Edge positions by their two ends.
class EdgesByEnds {
 public:
  EdgesByEnds(const std::vector<Edge>& edges, bool directed) {
    for (uint32_t i = 0; i < edges.size(); ++i) {
      const Edge& edge = edges[i];
      edges_[{edge.source, edge.target}].push_back(i);
      if (!directed && edge.source != edge.target) edges_[{edge.target, edge.source}].push_back(i);
    }
  }
  std::vector<uint32_t> operator()(uint32_t from, uint32_t to) const {
    const auto found = edges_.find({from, to});
    return found == edges_.end() ? std::vector<uint32_t>() : found->second;
  }

 private:
  std::map<std::pair<uint32_t, uint32_t>, std::vector<uint32_t>> edges_;
};

class Judge {
 public:
  Judge(const Pattern& pattern, const Graph& graph, bool directed)
      : pattern_(pattern),
        graph_(graph),
        wanted_(pattern.edges, directed),
        present_(graph.edges, directed) {}

  // The edges that serve those from pattern vertex u to v; of all choices, the first by tag.
  std::optional<std::vector<uint32_t>> serving(const Images& images, uint32_t u, uint32_t v) const {
    std::vector<uint32_t> present = present_(images[u], images[v]);
    std::ranges::stable_sort(present,
                             [&](uint32_t a, uint32_t b) { return tag_of(a) < tag_of(b); });
    std::optional<std::vector<uint32_t>> best;
    std::vector<uint32_t> chosen;
    choose(wanted_(u, v), present, chosen, best);
    if (best) {
      for (uint32_t& rank : *best) rank = present[rank];
    }
    return best;
  }

  void extend(Images& images, Meaning meaning, std::vector<Images>& found) const {
    const auto u = static_cast<uint32_t>(images.size());
    if (u == pattern_.vertex_count()) return found.push_back(images);
    const auto pair_fits = [&](uint32_t a, uint32_t b) {
      const size_t wanted = wanted_(a, b).size();
      if (meaning != Meaning::subgraph && wanted != present_(images[a], images[b]).size())
        return false;
      return wanted == 0 || serving(images, a, b).has_value();
    };
    for (uint32_t image = 0; image < graph_.vertex_count(); ++image) {
      if (std::ranges::count(images, image) != 0) continue;
      images.push_back(image);
      bool fits =
          satisfies(graph_.vertex_tag(image), pattern_.predicates[pattern_.vertex_predicates[u]]);
      for (uint32_t v = 0; v <= u && fits; ++v) fits = pair_fits(u, v) && pair_fits(v, u);
      if (fits) extend(images, meaning, found);
      images.pop_back();
    }
  }

 private:
  const Tag& tag_of(uint32_t edge) const { return graph_.tags[graph_.edges[edge].tag]; }

  void choose(const std::vector<uint32_t>& wanted, const std::vector<uint32_t>& present,
              std::vector<uint32_t>& chosen, std::optional<std::vector<uint32_t>>& best) const {
    if (chosen.size() == wanted.size()) {
      std::vector<uint32_t> sorted = chosen;
      std::ranges::sort(sorted);
      if (!best || sorted < *best) best = sorted;
      return;
    }
    const Predicate& predicate = pattern_.predicates[pattern_.edges[wanted[chosen.size()]].tag];
    for (uint32_t rank = 0; rank < present.size(); ++rank) {
      if (std::ranges::count(chosen, rank) != 0 || !satisfies(tag_of(present[rank]), predicate))
        continue;
      chosen.push_back(rank);
      choose(wanted, present, chosen, best);
      chosen.pop_back();
    }
  }

  const Pattern& pattern_;
  const Graph& graph_;
  EdgesByEnds wanted_;
  EdgesByEnds present_;
};

}  // namespace

bool satisfies(const Tag& tag, const Predicate& predicate) {
  using Test = Predicate::Test;
  const auto holds = [&](const Predicate& operand) { return satisfies(tag, operand); };
  if (predicate.test == Test::all_of) return std::ranges::all_of(predicate.operands, holds);
  if (predicate.test == Test::any_of) return std::ranges::any_of(predicate.operands, holds);
  if (predicate.test == Test::none_of) return std::ranges::none_of(predicate.operands, holds);
  if (predicate.test == Test::label) return tag.label() == predicate.text;
  return std::ranges::any_of(tag.attributes(), [&](const Attribute& attribute) {
    const auto order = compare(attribute.value, predicate.value);
    return attribute.key == predicate.text && (predicate.test == Test::equal  ? order == 0
                                               : predicate.test == Test::less ? order < 0
                                                                              : order > 0);
  });
}

std::vector<Images> brute_force(const Pattern& pattern, const Graph& graph, bool directed,
                                Meaning meaning) {
  std::vector<Images> found;
  if (meaning == Meaning::exact && pattern.vertex_count() != graph.vertex_count()) return found;
  Images images;
  Judge(pattern, graph, directed).extend(images, meaning, found);
  return found;
}

Cover cover_of(const Images& mapping, const Pattern& pattern, const Graph& graph, bool directed) {
  const Judge judge(pattern, graph, directed);
  Cover cover{{mapping.begin(), mapping.end()}, {}};
  for (const Edge& edge : pattern.edges) {
    const auto edges = judge.serving(mapping, edge.source, edge.target).value();
    cover.second.insert(edges.begin(), edges.end());
  }
  return cover;
}

}  // namespace graphsieve::testing
