#include "graph/generate/families.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "graph/error.h"

namespace graphsieve {
namespace {

// Enough for the start of a regular graph to be forgotten.
constexpr uint64_t kSwapsPerEdge = 10;

uint64_t checked_size(double size, std::string_view what) {
  if (size > kMostGenerated) {
    refuse("that makes {:.0f} {}, and a generated graph has at most {}", size, what,
           kMostGenerated);
  }
  return std::llround(size);
}

std::vector<uint32_t> all_below(uint32_t count) {
  std::vector<uint32_t> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// A simple graph under construction.
class Draft {
 public:
  Draft(double vertices, bool directed)
      : vertices_(checked_size(vertices, "vertices")), directed_(directed) {
    if (vertices_ == 0) refuse("a generated graph needs at least one vertex");
  }

  uint32_t vertices() const { return vertices_; }
  const std::vector<Edge>& edges() const { return edges_; }
  uint64_t possible_edges() const {
    return uint64_t{vertices_} * (vertices_ - 1) / (directed_ ? 1 : 2);
  }

  bool can_add(uint32_t source, uint32_t target) const {
    return source != target && !keys_.contains(key(source, target));
  }
  void add(uint32_t source, uint32_t target) {
    keys_.insert(key(source, target));
    edges_.push_back({source, target});
  }
  /// The last edge takes its place.
  void remove(size_t edge) {
    keys_.erase(key(edges_[edge].source, edges_[edge].target));
    edges_[edge] = edges_.back();
    edges_.pop_back();
  }

  void add_anywhere(double count, Dice& dice) {
    const uint64_t total = checked_size(count + static_cast<double>(edges_.size()), "edges");
    if (total > possible_edges()) refuse("{} vertices have no room for {} edges", vertices_, total);
    while (edges_.size() < total) {
      const uint32_t source = dice.below(vertices_);
      const uint32_t target = dice.below(vertices_);
      if (can_add(source, target)) add(source, target);
    }
  }

  Graph finish() {
    std::ranges::sort(edges_, {}, [](const Edge& e) { return std::pair(e.source, e.target); });
    return {.tags = {Tag()},
            .vertex_tags = std::vector<uint32_t>(vertices_),
            .edges = std::move(edges_)};
  }

 private:
  uint64_t key(uint32_t source, uint32_t target) const {
    if (!directed_ && source > target) std::swap(source, target);
    return uint64_t{source} << 32 | target;
  }

  uint32_t vertices_;
  bool directed_;
  std::vector<Edge> edges_;
  std::unordered_set<uint64_t> keys_;
};

void connect(Draft& draft, Dice& dice) {
  std::vector<uint32_t> parents = all_below(draft.vertices());
  uint32_t pieces = draft.vertices();
  const auto root_of = [&](uint32_t vertex) {
    while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  const auto joins = [&](uint32_t a, uint32_t b) {
    a = root_of(a);
    b = root_of(b);
    parents[a] = b;
    pieces -= a != b ? 1 : 0;
    return a != b;
  };
  for (const Edge& edge : draft.edges()) joins(edge.source, edge.target);
  while (pieces > 1) {
    const uint32_t source = dice.below(draft.vertices());
    const uint32_t target = dice.below(draft.vertices());
    if (joins(source, target)) draft.add(source, target);
  }
}

void check_share(double share, std::string_view what) {
  if (!(share >= 0 && share <= 1)) refuse("{} must be from 0 to 1, not {}", what, share);
}

void check_degree(uint64_t vertices, uint64_t degree) {
  if (degree >= vertices) refuse("no vertex of {} can have {} neighbours", vertices, degree);
  checked_size(static_cast<double>(vertices) * static_cast<double>(degree) / 2, "edges");
}

}  // namespace

Graph random_connected_graph(uint64_t vertices, double density, bool directed, Dice& dice) {
  check_share(density, "the density");
  Draft draft(vertices, directed);
  draft.add_anywhere(density * static_cast<double>(draft.possible_edges()), dice);
  connect(draft, dice);
  return draft.finish();
}

Graph mesh_graph(std::span<const uint64_t> sides, double extra, bool directed, Dice& dice) {
  double vertices = 1;
  for (const uint64_t side : sides) vertices *= static_cast<double>(side);
  Draft draft(vertices, directed);
  double edges = extra * vertices;
  for (const uint64_t side : sides) edges += vertices - vertices / static_cast<double>(side);
  checked_size(edges, "edges");

  uint32_t stride = 1;
  for (const uint64_t side : sides) {
    for (uint32_t vertex = 0; vertex < draft.vertices(); ++vertex) {
      if (vertex / stride % side + 1 < side) draft.add(vertex, vertex + stride);
    }
    stride *= side;
  }
  draft.add_anywhere(extra * vertices, dice);
  return draft.finish();
}

Graph bounded_valence_graph(uint64_t vertices, uint64_t valence, double moved, Dice& dice) {
  check_share(moved, "the share of edges moved");
  Draft draft(vertices, false);
  check_degree(vertices, valence);
  std::vector<uint32_t> degrees(vertices);
  std::vector<uint32_t> open = all_below(valence == 0 ? 0 : vertices);
  while (!open.empty()) {
    const uint32_t source = dice.draw(open);
    const size_t first = open.empty() ? 0 : dice.below(open.size());
    for (size_t i = 0; i < open.size(); ++i) {
      uint32_t& target = open[(first + i) % open.size()];
      if (!draft.can_add(source, target)) continue;
      draft.add(source, target);
      if (++degrees[target] == valence) {
        target = open.back();
        open.pop_back();
      }
      if (++degrees[source] < valence) open.push_back(source);
      break;
    }
  }
  const double moves = std::round(moved * static_cast<double>(draft.edges().size()));
  for (uint64_t left = moves; left > 0; --left) draft.remove(dice.below(draft.edges().size()));
  draft.add_anywhere(moves, dice);
  return draft.finish();
}

// A circulant graph, shuffled by swapping the ends of two edges at a time.
Graph regular_graph(uint64_t vertices, uint64_t degree, Dice& dice) {
  Draft draft(vertices, false);
  check_degree(vertices, degree);
  if (vertices * degree % 2 != 0) {
    refuse("no graph has {} vertices of degree {}: one of the two must be even", vertices, degree);
  }
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
    for (uint32_t step = 1; step <= degree / 2; ++step)
      draft.add(vertex, (vertex + step) % vertices);
    if (degree % 2 != 0 && vertex < vertices / 2) draft.add(vertex, vertex + vertices / 2);
  }
  const size_t edges = draft.edges().size();
  for (uint64_t attempt = 0; attempt < kSwapsPerEdge * edges; ++attempt) {
    const size_t first = dice.below(edges);
    const size_t second = dice.below(edges);
    const Edge a = draft.edges()[first];
    Edge b = draft.edges()[second];
    if (dice.below(2) == 0) std::swap(b.source, b.target);
    if (!draft.can_add(a.source, b.target) || !draft.can_add(b.source, a.target)) continue;
    draft.remove(std::max(first, second));
    draft.remove(std::min(first, second));
    draft.add(a.source, b.target);
    draft.add(b.source, a.target);
  }
  return draft.finish();
}

Graph labelled_at_random(const Graph& graph, uint64_t vertex_labels, uint64_t edge_labels,
                         Dice& dice) {
  const auto any_of = [&](uint64_t labels) {
    return labels == 0 ? Tag() : Tag(std::to_string(dice.below(labels)));
  };
  GraphBuilder builder;
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    builder.add_vertex(any_of(vertex_labels));
  }
  for (const Edge& edge : graph.edges) {
    builder.add_edge(edge.source, edge.target, any_of(edge_labels));
  }
  return builder.finish();
}

}  // namespace graphsieve
