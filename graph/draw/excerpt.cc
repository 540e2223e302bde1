#include "graph/draw/excerpt.h"

#include <algorithm>
#include <numeric>

namespace graphsieve {
namespace {

constexpr size_t kMostWholeVertices = 60;
constexpr size_t kMostWholeEdges = 120;
// Beyond these a layout takes seconds, and shows nothing.
constexpr size_t kMostMarkedVertices = 200;
constexpr size_t kMostMarkedEdges = 600;
constexpr size_t kMostNeighbours = 14;
constexpr size_t kMostPlainEdges = 32;
constexpr int kMostRings = 3;

// Chooses vertices in order of importance.
class Selection {
 public:
  explicit Selection(const Graph& graph) : graph_(graph), ranks_(graph.vertex_count(), kNone) {}

  void add(uint32_t vertex, size_t most) {
    if (ranks_[vertex] != kNone || vertices_.size() >= most) return;
    ranks_[vertex] = static_cast<uint32_t>(vertices_.size());
    vertices_.push_back(vertex);
  }

  // The vertices take turns, so that a hub does not crowd out the others' neighbours.
  void add_ring(size_t most) {
    if (vertices_.size() >= most) return;
    std::vector<std::vector<uint32_t>> neighbours(vertices_.size());
    const auto offer = [&](uint32_t from, uint32_t to) {
      if (ranks_[from] == kNone || ranks_[to] != kNone) return;
      std::vector<uint32_t>& known = neighbours[ranks_[from]];
      if (known.size() < kMostNeighbours && std::ranges::count(known, to) == 0) known.push_back(to);
    };
    for (const Edge& edge : graph_.edges) {
      offer(edge.source, edge.target);
      offer(edge.target, edge.source);
    }
    for (size_t turn = 0; turn < kMostNeighbours; ++turn) {
      for (const std::vector<uint32_t>& known : neighbours) {
        if (turn < known.size()) add(known[turn], most);
      }
    }
  }

  /// kNone if an end is not chosen.
  uint32_t rank_of(uint32_t edge) const {
    return std::max(ranks_[graph_.edges[edge].source], ranks_[graph_.edges[edge].target]);
  }
  const std::vector<uint32_t>& vertices() const { return vertices_; }

 private:
  const Graph& graph_;
  std::vector<uint32_t> ranks_;
  std::vector<uint32_t> vertices_;
};

std::vector<uint32_t> all_below(size_t count) {
  std::vector<uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

}  // namespace

Excerpt excerpt_around(const Highlight& highlight, const Graph& graph) {
  if (graph.vertex_count() <= kMostWholeVertices && graph.edges.size() <= kMostWholeEdges) {
    return {all_below(graph.vertex_count()), all_below(graph.edges.size())};
  }
  Selection chosen(graph);
  // Where the highlight is too large, going by its edges keeps the part that is shown together.
  for (const uint32_t edge : highlight.edges) {
    chosen.add(graph.edges[edge].source, kMostMarkedVertices);
    chosen.add(graph.edges[edge].target, kMostMarkedVertices);
  }
  for (const uint32_t vertex : highlight.vertices) chosen.add(vertex, kMostMarkedVertices);
  chosen.add(0, 1);
  const size_t core = chosen.vertices().size();
  const size_t most = core + (core < highlight.vertices.size() ? 0 : kMostNeighbours);
  for (int ring = 0; ring < kMostRings; ++ring) chosen.add_ring(most);

  Excerpt excerpt{chosen.vertices(), {}};
  std::vector<bool> is_marked(graph.edges.size());
  for (const uint32_t edge : highlight.edges) is_marked[edge] = true;
  std::vector<uint32_t> plain;
  for (uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (chosen.rank_of(edge) != kNone) (is_marked[edge] ? excerpt.edges : plain).push_back(edge);
  }
  excerpt.edges.resize(std::min(excerpt.edges.size(), kMostMarkedEdges));
  std::ranges::stable_sort(plain, {}, [&](uint32_t edge) { return chosen.rank_of(edge); });
  if (plain.size() > kMostPlainEdges) {
    excerpt.vertices.resize(std::max<size_t>(core, chosen.rank_of(plain[kMostPlainEdges])));
    plain.resize(kMostPlainEdges);
    std::erase_if(plain,
                  [&](uint32_t edge) { return chosen.rank_of(edge) >= excerpt.vertices.size(); });
  }
  excerpt.edges.insert(excerpt.edges.end(), plain.begin(), plain.end());
  return excerpt;
}

}  // namespace graphsieve
