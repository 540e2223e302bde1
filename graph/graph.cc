#include "graph/graph.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/error.h"

namespace graphsieve {

uint32_t GraphBuilder::add_vertex(const Tag& tag, std::string_view name) {
  const uint32_t position = graph_.vertex_count();
  graph_.vertex_tags.push_back(tags_.intern(tag));
  if (!name.empty()) {
    graph_.vertex_names.resize(position);
    graph_.vertex_names.emplace_back(name);
  }
  return position;
}

void GraphBuilder::add_edge(uint32_t source, uint32_t target, const Tag& tag) {
  graph_.edges.push_back({source, target, tags_.intern(tag)});
}

Graph GraphBuilder::finish() {
  Graph graph = std::exchange(graph_, {});
  graph.tags = tags_.take();
  if (!graph.vertex_names.empty()) graph.vertex_names.resize(graph.vertex_count());
  check_edge_ends(graph);
  return graph;
}

void check_id(std::string_view id, std::string_view role) {
  constexpr size_t kLongestId = 4096;
  if (id.size() > kLongestId) refuse("{} is longer than {} bytes", role, kLongestId);
  if (id.find_first_of("\r\n") != std::string_view::npos) refuse("{} has a line break", role);
}

void check_edge_ends(const Graph& graph) {
  for (const Edge& edge : graph.edges) {
    const uint32_t last = std::max(edge.source, edge.target);
    if (last >= graph.vertex_count()) {
      refuse("edge {}-{} names vertex {}, but the graph has {} vertices", edge.source, edge.target,
             last, graph.vertex_count());
    }
  }
}

size_t merge_repeated_edges(Graph& graph, bool directed) {
  std::vector<Edge>& edges = graph.edges;
  const auto ends_of = [&](const Edge& edge) {
    const bool swap = !directed && edge.source > edge.target;
    return swap ? std::pair(edge.target, edge.source) : std::pair(edge.source, edge.target);
  };
  // A counting sort by the first end leaves only each vertex's own few edges to compare.
  std::vector<uint32_t> bounds(graph.vertex_count() + 1);
  for (const Edge& edge : edges) ++bounds[ends_of(edge).first + 1];
  std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
  struct Entry {
    uint32_t second_end;
    uint32_t position;
  };
  std::vector<Entry> entries(edges.size());
  for (uint32_t position = 0; position < edges.size(); ++position) {
    const auto [first, second] = ends_of(edges[position]);
    entries[bounds[first]++] = {second, position};
  }
  const auto tag_of = [&](const Entry& entry) -> uint32_t& { return edges[entry.position].tag; };
  for (uint32_t vertex = 0, begin = 0; vertex < graph.vertex_count(); begin = bounds[vertex++]) {
    // The position comes last, so that the first of equal edges sorts first and stays.
    std::sort(entries.begin() + begin, entries.begin() + bounds[vertex],
              [&](const Entry& a, const Entry& b) {
                if (a.second_end != b.second_end) return a.second_end < b.second_end;
                return std::pair(tag_of(a), a.position) < std::pair(tag_of(b), b.position);
              });
    for (uint32_t i = bounds[vertex]; i > begin + 1; --i) {
      const Entry& later = entries[i - 1];
      const Entry& earlier = entries[i - 2];
      if (later.second_end == earlier.second_end && tag_of(later) == tag_of(earlier)) {
        tag_of(later) = kNone;
      }
    }
  }
  return std::erase_if(edges, [](const Edge& edge) { return edge.tag == kNone; });
}

}  // namespace graphsieve
