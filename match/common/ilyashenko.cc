// Ilyashenko, "An algorithm for finding the maximum common subgraph" (2007, in Russian). The
// vertices of G2 stand in connectivity order, and each in turn is laid on a vertex of G1. The pair
// mapped at step i adds k = 2^i to the In and Out entries of its neighbours, so two vertices can
// pair up only if their entries are equal; the edges to the mapped vertices then decide. A node
// costs O(vertices); the tree is exponential. G1 is the graph and G2 the query.
//
// Departures:
// - The vectors have 64 bits, with i taken modulo 64, where the paper has 32.
// - The paper does not say how a vertex stays unmatched. Here that is each node's last branch.
// - The paper gives no bound. Here unmapped vertices are counted by kind, In and Out, and each such
//   group can add no more than its smaller side. Groups whose hashes collide count as one, which
//   can only raise the bound.
// - For a connected result, the next vertex is the first in order that touches the mapping.

#include <algorithm>
#include <bit>

#include "graph/hash.h"
#include "match/common/engines.h"

namespace graphsieve {
namespace {

// First the vertex with most edges, then always the one with most edges to those before it.
std::vector<uint32_t> connectivity_order(const SimpleGraph& graph, Interrupt& interrupt) {
  std::vector<std::pair<int32_t, uint32_t>> links_and_degree(graph.vertex_count());
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    links_and_degree[vertex].second = graph.degree(vertex);
  }
  std::vector<uint32_t> order;
  while (order.size() < graph.vertex_count()) {
    interrupt.tick(graph.vertex_count());
    const auto next = std::ranges::max_element(links_and_degree);
    order.push_back(static_cast<uint32_t>(next - links_and_degree.begin()));
    next->first = INT32_MIN;
    for (const uint32_t other : graph.neighbours(order.back())) ++links_and_degree[other].first;
  }
  return order;
}

class IlyashenkoSearch final : public CommonEngine {
 public:
  IlyashenkoSearch(const KindPair& pair, bool connected, Interrupt& interrupt)
      : kinds_(pair.kinds),
        connected_(connected),
        g1_{pair.sides[1]},
        g2_{pair.sides[0]},
        order_(connectivity_order(g2_.graph.arcs.view(), interrupt)),
        groups_(std::bit_ceil(4 * g1_.graph.size() + 1)) {}

  void search(Lane& lane) override {
    lane_ = &lane;
    mapping_.clear();
    for (Side* side : {&g1_, &g2_}) side->vertices.assign(side->graph.size(), {});
    extend(0);
  }

 private:
  struct Vertex {
    uint64_t in = 0;
    uint64_t out = 0;
    uint32_t mapped_neighbours = 0;
    /// Mapped, or left unmatched.
    bool is_taken = false;
  };

  struct Side {
    const KindGraph& graph;
    std::vector<Vertex> vertices;
  };

  // `sign` is 1 to map the vertex at this step, and -1 to undo that.
  void update_vectors(Side& side, uint32_t vertex, int sign) const {
    const uint64_t k = static_cast<uint64_t>(sign) << (mapping_.size() % 64);
    const SimpleGraphBuffer& arcs = side.graph.arcs;
    for (uint32_t arc = arcs.offsets[vertex]; arc < arcs.offsets[vertex + 1]; ++arc) {
      Vertex& neighbour = side.vertices[arcs.arc_targets[arc]];
      neighbour.mapped_neighbours += sign;
      for (const Strand& strand : kinds_.bundle(arcs.arc_kinds[arc])) {
        if (strand.direction != Direction::in) neighbour.in += k;
        if (strand.direction != Direction::out) neighbour.out += k;
      }
      lane_->interrupt().tick(kinds_.edges[arcs.arc_kinds[arc]].strand_count);
    }
  }

  bool is_feasible(uint32_t v1, uint32_t v2) const {
    const Vertex& a = g1_.vertices[v1];
    const Vertex& b = g2_.vertices[v2];
    if (a.is_taken || a.in != b.in || a.out != b.out) return false;
    if (g1_.graph.kind(v1) != g2_.graph.kind(v2)) return false;
    return std::ranges::all_of(mapping_, [&](VertexPair pair) {
      return g1_.graph.row(v1)[pair.graph] == g2_.graph.row(v2)[pair.query];
    });
  }

  uint32_t bound() {
    const auto group_of = [&](const Side& side, uint32_t v) -> uint16_t& {
      const Vertex& vertex = side.vertices[v];
      const uint64_t hash = mix(mix(mix(side.graph.kind(v)) + vertex.in) + vertex.out);
      return groups_[hash & (groups_.size() - 1)];
    };
    std::ranges::fill(groups_, 0);
    for (uint32_t v1 = 0; v1 < g1_.graph.size(); ++v1) {
      if (!g1_.vertices[v1].is_taken) ++group_of(g1_, v1);
    }
    auto total = static_cast<uint32_t>(mapping_.size());
    for (uint32_t v2 = 0; v2 < g2_.graph.size(); ++v2) {
      if (g2_.vertices[v2].is_taken) continue;
      uint16_t& partners = group_of(g2_, v2);
      if (partners == 0) continue;
      --partners;
      ++total;
    }
    return total;
  }

  uint32_t next_vertex() const {
    const auto next = std::ranges::find_if(order_, [&](uint32_t v2) {
      const Vertex& vertex = g2_.vertices[v2];
      return !vertex.is_taken && (!connected_ || mapping_.empty() || vertex.mapped_neighbours != 0);
    });
    return next == order_.end() ? kNone : *next;
  }

  void extend(uint32_t depth) {
    lane_->visit(uint64_t{4} * (g1_.graph.size() + g2_.graph.size()));
    const auto size = static_cast<uint32_t>(mapping_.size());
    if (size >= lane_->need()) lane_->offer(size, mapping_);
    const uint32_t most = bound();
    const uint32_t v2 = next_vertex();
    if (most < lane_->need() || v2 == kNone) return;

    g2_.vertices[v2].is_taken = true;
    for (uint32_t v1 = 0; v1 < g1_.graph.size() && most >= lane_->need(); ++v1) {
      if (!is_feasible(v1, v2) || !lane_->enter(depth, v1)) continue;
      g1_.vertices[v1].is_taken = true;
      update_vectors(g1_, v1, 1);
      update_vectors(g2_, v2, 1);
      mapping_.push_back({v2, v1});
      extend(depth + 1);
      mapping_.pop_back();
      update_vectors(g1_, v1, -1);
      update_vectors(g2_, v2, -1);
      g1_.vertices[v1].is_taken = false;
    }
    if (most >= lane_->need() && lane_->enter(depth, kMostCommonElements)) extend(depth + 1);
    g2_.vertices[v2].is_taken = false;
  }

  const Kinds& kinds_;
  const bool connected_;
  Side g1_;
  Side g2_;
  const std::vector<uint32_t> order_;
  std::vector<uint16_t> groups_;
  std::vector<VertexPair> mapping_;
  Lane* lane_ = nullptr;
};

}  // namespace

std::unique_ptr<CommonEngine> make_ilyashenko_search(const KindPair& pair, bool connected,
                                                     Interrupt& interrupt) {
  return std::make_unique<IlyashenkoSearch>(pair, connected, interrupt);
}

}  // namespace graphsieve
