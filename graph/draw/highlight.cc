#include "graph/draw/highlight.h"

#include <algorithm>
#include <map>

#include "graph/bipartite_matching.h"
#include "graph/tag_index.h"

namespace graphsieve {
namespace {

using Ends = std::pair<uint32_t, uint32_t>;

Ends ends_of(uint32_t source, uint32_t target, bool directed) {
  return directed || source < target ? Ends{source, target} : Ends{target, source};
}

// The edges between two images.
struct Bundle {
  /// Entries of the pattern's predicates.
  std::vector<uint32_t> wanted;
  /// Positions of the graph's edges.
  std::vector<uint32_t> present;
};

bool add_matching_edges(const Bundle& bundle, const Pattern& pattern, const Graph& graph,
                        std::vector<uint32_t>& edges) {
  std::vector<Tag> tags;
  tags.reserve(bundle.present.size());
  for (const uint32_t edge : bundle.present) tags.push_back(graph.tags[graph.edges[edge].tag]);
  Interrupt never;
  const TagIndex index(tags, never);
  BitMatrix fits(bundle.wanted.size(), tags.size());
  for (size_t i = 0; i < bundle.wanted.size(); ++i) {
    index.select(pattern.predicates[bundle.wanted[i]], fits[i]);
  }

  BipartiteMatching matching(tags.size(), bundle.wanted.size());
  size_t taken = 0;
  for (uint32_t edge = 0; edge < tags.size() && taken < bundle.wanted.size(); ++edge) {
    const bool serves = matching.augment(edge, [&](uint32_t left, auto&& visit) {
      for (uint32_t right = 0; right < bundle.wanted.size(); ++right) {
        if (fits.test(right, left)) visit(right);
      }
    });
    if (!serves) continue;
    edges.push_back(bundle.present[edge]);
    ++taken;
  }
  return taken == bundle.wanted.size();
}

}  // namespace

std::optional<Highlight> highlight_of(const Pattern& pattern, std::span<const uint32_t> mapping,
                                      const Graph& graph, bool directed) {
  if (mapping.size() != pattern.vertex_count()) return std::nullopt;
  Highlight highlight;
  std::vector<bool> is_image(graph.vertex_count());
  for (const uint32_t image : mapping) {
    if (image == kNone) continue;
    if (image >= graph.vertex_count()) return std::nullopt;
    is_image[image] = true;
    highlight.vertices.push_back(image);
  }

  std::map<Ends, Bundle> bundles;
  for (const Edge& edge : pattern.edges) {
    bundles[ends_of(mapping[edge.source], mapping[edge.target], directed)].wanted.push_back(
        edge.tag);
  }
  for (uint32_t position = 0; position < graph.edges.size(); ++position) {
    const Edge& edge = graph.edges[position];
    if (!is_image[edge.source] || !is_image[edge.target]) continue;
    const auto bundle = bundles.find(ends_of(edge.source, edge.target, directed));
    if (bundle != bundles.end()) bundle->second.present.push_back(position);
  }
  for (const auto& entry : bundles) {
    if (!add_matching_edges(entry.second, pattern, graph, highlight.edges)) return std::nullopt;
  }
  std::ranges::sort(highlight.edges);
  return highlight;
}

}  // namespace graphsieve
