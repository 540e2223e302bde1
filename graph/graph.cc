#include "graph/graph.h"

#include <algorithm>
#include <array>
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
  // The position comes last, so that the first of equal edges sorts first and stays.
  std::vector<std::array<uint32_t, 4>> sorted;
  sorted.reserve(graph.edges.size());
  for (const Edge& edge : graph.edges) {
    const bool swap = !directed && edge.source > edge.target;
    sorted.push_back({swap ? edge.target : edge.source, swap ? edge.source : edge.target, edge.tag,
                      static_cast<uint32_t>(sorted.size())});
  }
  std::sort(sorted.begin(), sorted.end());
  for (size_t i = 1; i < sorted.size(); ++i) {
    if (std::equal(sorted[i].begin(), sorted[i].end() - 1, sorted[i - 1].begin())) {
      graph.edges[sorted[i].back()].tag = kNone;
    }
  }
  return std::erase_if(graph.edges, [](const Edge& edge) { return edge.tag == kNone; });
}

}  // namespace graphsieve
