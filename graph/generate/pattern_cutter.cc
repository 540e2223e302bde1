#include "graph/generate/pattern_cutter.h"

#include <set>
#include <unordered_map>
#include <utility>

namespace graphsieve {

PatternCutter::PatternCutter(Graph graph, CutSize size)
    : graph_(std::move(graph)), size_(size), incident_(graph_.vertex_count()) {
  for (uint32_t position = 0; position < graph_.edges.size(); ++position) {
    const Edge& edge = graph_.edges[position];
    incident_[edge.source].push_back(position);
    if (edge.target != edge.source) incident_[edge.target].push_back(position);
  }
  find_starts();
}

void PatternCutter::find_starts() {
  std::vector<bool> is_seen(graph_.vertex_count());
  for (uint32_t root = 0; root < graph_.vertex_count(); ++root) {
    if (is_seen[root]) continue;
    is_seen[root] = true;
    const size_t first = starts_.size();
    starts_.push_back(root);
    uint64_t edges = 0;
    for (size_t done = first; done < starts_.size(); ++done) {
      const uint32_t vertex = starts_[done];
      for (const uint32_t position : incident_[vertex]) {
        const Edge& edge = graph_.edges[position];
        edges += edge.source == vertex ? 1 : 0;
        const uint32_t other = edge.source == vertex ? edge.target : edge.source;
        if (!is_seen[other]) starts_.push_back(other);
        is_seen[other] = true;
      }
    }
    const uint64_t held = size_.unit == CutSize::Unit::edges ? edges : starts_.size() - first;
    if (held < size_.amount) starts_.resize(first);
  }
}

Graph PatternCutter::cut(Dice& dice) const {
  const bool by_edges = size_.unit == CutSize::Unit::edges;
  std::vector<uint32_t> vertices;
  std::unordered_map<uint32_t, uint32_t> positions;
  std::set<uint32_t> edges;
  std::vector<uint32_t> touched;
  const auto reach = [&](uint32_t vertex) {
    if (!positions.try_emplace(vertex).second) return;
    vertices.push_back(vertex);
    touched.insert(touched.end(), incident_[vertex].begin(), incident_[vertex].end());
  };
  reach(starts_[dice.below(starts_.size())]);
  while ((by_edges ? edges.size() : vertices.size()) < size_.amount) {
    const uint32_t edge = dice.draw(touched);
    edges.insert(edge);
    reach(graph_.edges[edge].source);
    reach(graph_.edges[edge].target);
  }
  if (!by_edges) edges.insert(touched.begin(), touched.end());

  dice.shuffle(vertices);
  GraphBuilder builder;
  for (const uint32_t vertex : vertices) {
    positions[vertex] = builder.add_vertex(graph_.vertex_tag(vertex));
  }
  for (const uint32_t position : edges) {
    const Edge& edge = graph_.edges[position];
    if (!positions.contains(edge.source) || !positions.contains(edge.target)) continue;
    builder.add_edge(positions[edge.source], positions[edge.target], graph_.tags[edge.tag]);
  }
  return builder.finish();
}

}  // namespace graphsieve
