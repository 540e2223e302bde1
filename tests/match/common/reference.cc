#include "tests/match/common/reference.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace graphsieve::testing {
namespace {

using Positions = std::vector<uint32_t>;

bool is_ring(const Graph& graph, uint32_t edge) {
  const Attributes attributes = graph.tags[graph.edges[edge].tag].attributes();
  return std::ranges::count(attributes, Attribute{"ring", true}) != 0;
}

// For each vertex, the lowest vertex that these edges, less `without`, join it to.
Positions pieces_of(const Graph& graph, const Positions& edges, uint32_t without = kNone) {
  Positions pieces(graph.vertex_count());
  std::iota(pieces.begin(), pieces.end(), 0);
  for (const uint32_t edge : edges) {
    if (edge == without) continue;
    const uint32_t a = pieces[graph.edges[edge].source];
    const uint32_t b = pieces[graph.edges[edge].target];
    std::ranges::replace(pieces, std::max(a, b), uint32_t{std::min(a, b)});
  }
  return pieces;
}

bool is_on_cycle(const Graph& graph, const Positions& edges, uint32_t edge) {
  const Positions pieces = pieces_of(graph, edges, edge);
  return pieces[graph.edges[edge].source] == pieces[graph.edges[edge].target];
}

Positions all_edges(const Graph& graph) {
  Positions edges(graph.edges.size());
  std::iota(edges.begin(), edges.end(), 0);
  return edges;
}

size_t edges_among(const Graph& graph, const std::set<uint32_t>& vertices) {
  return std::ranges::count_if(graph.edges, [&](const Edge& edge) {
    return vertices.contains(edge.source) && vertices.contains(edge.target);
  });
}

// Those of the query's `edges` that each get an edge of their own under the mapping.
Positions with_partners(const CommonCase& of, const Positions& images, const Positions& edges) {
  std::vector<bool> is_used(of.graph.edges.size());
  Positions kept;
  for (const uint32_t position : edges) {
    const Edge& edge = of.query.edges[position];
    const uint32_t source = images[edge.source];
    const uint32_t target = images[edge.target];
    for (uint32_t i = 0; i < is_used.size() && source != kNone && target != kNone; ++i) {
      const Edge& other = of.graph.edges[i];
      const bool lies_there = (other.source == source && other.target == target) ||
                              (!of.directed && other.source == target && other.target == source);
      if (is_used[i] || !lies_there) continue;
      if (of.query.tags[edge.tag].label() != of.graph.tags[other.tag].label()) continue;
      if (of.tells_rings && is_ring(of.query, position) != is_ring(of.graph, i)) continue;
      is_used[i] = true;
      kept.push_back(position);
      break;
    }
  }
  return kept;
}

uint32_t size_under(const CommonCase& of, const Positions& images) {
  const Positions edges = with_partners(of, images, all_edges(of.query));
  if (of.meaning.measure == Measure::vertices) {
    CommonSubgraph result{.edges = edges};
    for (uint32_t vertex = 0; vertex < images.size(); ++vertex) {
      if (images[vertex] != kNone) result.pairs.push_back({vertex, images[vertex]});
    }
    result.size = result.upper_bound = static_cast<uint32_t>(result.pairs.size());
    return fault_in(result, of).empty() ? result.size : 0;
  }
  Positions kept = edges;
  std::erase_if(kept, [&](uint32_t edge) {
    return of.meaning.complete_rings && is_ring(of.query, edge) &&
           !is_on_cycle(of.query, edges, edge);
  });
  if (!of.meaning.connected) return static_cast<uint32_t>(kept.size());
  const Positions pieces = pieces_of(of.query, kept);
  Positions sizes(pieces.size() + 1);
  for (const uint32_t edge : kept) ++sizes[pieces[of.query.edges[edge].source]];
  return std::ranges::max(sizes);
}

uint32_t best_from(const CommonCase& of, Positions& images, uint32_t vertex) {
  if (vertex == images.size()) return size_under(of, images);
  uint32_t best = best_from(of, images, vertex + 1);
  for (uint32_t image = 0; image < of.graph.vertex_count(); ++image) {
    if (std::ranges::count(images, image) != 0) continue;
    if (of.query.vertex_tag(vertex).label() != of.graph.vertex_tag(image).label()) continue;
    images[vertex] = image;
    best = std::max(best, best_from(of, images, vertex + 1));
    images[vertex] = kNone;
  }
  return best;
}

}  // namespace

std::string fault_in(const CommonSubgraph& result, const CommonCase& of) {
  Positions images(of.query.vertex_count(), kNone);
  std::set<uint32_t> own;
  std::set<uint32_t> others;
  for (const VertexPair pair : result.pairs) {
    if (!own.insert(pair.query).second || !others.insert(pair.graph).second)
      return "not one to one";
    if (of.query.vertex_tag(pair.query).label() != of.graph.vertex_tag(pair.graph).label()) {
      return "unlike vertices";
    }
    images[pair.query] = pair.graph;
  }
  const Positions& edges = result.edges;
  if (std::set(edges.begin(), edges.end()).size() != edges.size()) return "an edge twice";
  if (with_partners(of, images, edges) != edges) return "an edge has no partner";
  const bool by_vertices = of.meaning.measure == Measure::vertices;
  if (result.size != (by_vertices ? own.size() : edges.size())) return "wrong size";
  if (result.size > result.upper_bound) return "above its bound";
  if (by_vertices && (edges_among(of.query, own) != edges.size() ||
                      edges_among(of.graph, others) != edges.size())) {
    return "not induced";
  }
  const Positions pieces = pieces_of(of.query, edges);
  for (const uint32_t vertex : own) {
    if (of.meaning.connected && pieces[vertex] != pieces[*own.begin()]) return "not connected";
  }
  for (const uint32_t edge : edges) {
    if (of.meaning.complete_rings && is_ring(of.query, edge) &&
        !is_on_cycle(of.query, edges, edge)) {
      return "a broken ring";
    }
  }
  return "";
}

uint32_t brute_force_common_size(const CommonCase& of) {
  Positions images(of.query.vertex_count(), kNone);
  return best_from(of, images, 0);
}

Graph with_ring_marks(const Graph& graph) {
  GraphBuilder builder;
  for (uint32_t v = 0; v < graph.vertex_count(); ++v) builder.add_vertex(graph.vertex_tag(v));
  for (uint32_t i = 0; i < graph.edges.size(); ++i) {
    const Edge& edge = graph.edges[i];
    const bool ring = is_on_cycle(graph, all_edges(graph), i);
    builder.add_edge(edge.source, edge.target, Tag(graph.tags[edge.tag].label(), {{"ring", ring}}));
  }
  return builder.finish();
}

}  // namespace graphsieve::testing
