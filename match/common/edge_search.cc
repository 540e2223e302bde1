// The common subgraph with most edges. It applies the cells of McSplit (see partition_search.cc) to
// edges, but keeps a mapping of vertices, so a triangle is never taken for a three-leaf star, as it
// would be on line graphs.
//
// An edge is *open* if one of its ends is mapped, and *free* if neither is. An open edge can pair
// only with a like edge at that end's image, and a free one with a free edge of its type. A node
// takes an open edge of the query, tries each partner, and then excludes it; with no open edge, it
// does so with a free one, the *seed*. A branch in which an excluded edge turns out to have a
// partner repeats an earlier one, and ends.
//
// For a connected result, what lies beyond the open edges falls into *regions*, each a part of the
// query with the only part of the graph that it can map into. Each region is bounded alone, by its
// counts of like edges, and a branch changes only one. A node costs O(edges) word operations.

#include <algorithm>

#include "match/common/edge_side.h"
#include "match/common/engines.h"

namespace graphsieve {
namespace {

template <size_t kWords>
class EdgeSearch final : public EdgeEngine {
  using Set = Bits<kWords>;
  // Wide sets go with deep trees, and inlining a whole node would overflow the stack.
  static constexpr bool kIsWide = kWords > 2;

  // Undecided edges of the query and of the graph.
  struct Region {
    Set left;
    Set right;
    /// On what this region and those below it can add.
    uint32_t bound = 0;
    /// The next region to decide, in `regions_`, or kNone.
    uint32_t below = kNone;
  };

  // The sets are of the query's edges.
  struct Node {
    Set common;
    Set excluded;
    uint32_t size = 0;
    uint32_t depth = 0;
    /// The region to decide now, or kNone.
    uint32_t top = kNone;
  };

  // An open edge's equals at its mapped end, and their possible partners.
  struct Cell {
    uint32_t hub;
    Set left;
    Set right;
  };

 public:
  EdgeSearch(const LabelledQuery& query, const CommonMeaning& meaning)
      : query_(query),
        meaning_(meaning),
        types_(query),
        positions_(central_edges_first(query.graph())) {
    const LabelledGraph& graph = query.graph();
    left_.reset(graph.vertex_count(), types_.count());
    for (const uint32_t position : positions_) {
      const Edge& edge = graph.edges[position];
      if (meaning.complete_rings && query.is_ring(edge.tag)) rings_.add(left_.edge_count);
      left_.add(graph, edge, types_.of(graph, edge), query.is_directed());
    }
  }

  uint32_t load(const LabelledGraph& graph) override {
    right_.reset(graph.vertex_count(), types_.count());
    for (const Edge& edge : graph.edges) {
      const uint32_t type = types_.of(graph, edge);
      if (type != kNone) right_.add(graph, edge, type, query_.is_directed());
    }
    whole_ = {left_.all, right_.all};
    with_fast_counts([this] { whole_.bound = bound_by_types(whole_.left, whole_.right); });
    return whole_.bound;
  }

  void search(Lane& lane) override {
    lane_ = &lane;
    // An interrupted search leaves vertices mapped.
    unmap_to(0, {}, {});
    regions_.clear();
    if (meaning_.connected) {
      with_fast_counts([this] { seed_each_piece(); });
    } else {
      descend({}, whole_);
    }
  }

 private:
  // The most pairs of like edges. Drops the edges that have no like.
  uint32_t bound_by_types(Set& left, Set& right) const {
    uint32_t bound = 0;
    Set wanted;
    for (Set rest = left; rest.any();) {
      const uint32_t type = left_.edges[rest.lowest()].tag;
      const Set own = rest & left_.of_type[type];
      const Set partners = right & right_.of_type[type];
      rest -= own;
      wanted |= partners;
      left -= partners.any() ? Set{} : own;
      bound += std::min(own.count(), partners.count());
    }
    right = wanted;
    return bound;
  }

  // The root of a connected search. Each excluded seed cuts the query into smaller pieces.
  void seed_each_piece() {
    pieces_.clear();
    for (Set rest = whole_.right; rest.count() >= lane_->need();) {
      const Set piece = right_.piece(rest.lowest(), rest);
      rest -= piece;
      if (piece.count() >= lane_->need()) pieces_.push_back(piece);
    }
    Node root;
    root.depth = 1;
    for (Set rest = whole_.left; !pieces_.empty() && rest.count() >= lane_->need();) {
      lane_->visit(kWords * (left_.edge_count + 16 * pieces_.size()));
      const uint32_t seed = rest.lowest();
      Region region{left_.piece(seed, rest)};
      for (Set right : pieces_) {
        Set left = region.left;
        if (bound_by_types(left, right) >= lane_->need()) region.right |= right;
      }
      if (!region.right.any()) {
        rest -= region.left;
        continue;
      }
      if (lane_->enter(0, seed)) try_seed(root, region, seed);
      root.excluded |= left_.parallels(seed);
      rest -= root.excluded;
    }
  }

  void try_seed(const Node& node, const Region& region, uint32_t seed) {
    const Edge ends = left_.edges[seed];
    const std::vector<uint32_t>& labels = query_.graph().vertex_labels;
    const bool can_turn = !query_.is_directed() && ends.source != ends.target &&
                          labels[ends.source] == labels[ends.target];
    for (Set images = region.right & right_.of_type[ends.tag]; images.any();) {
      const uint32_t image = images.lowest();
      images -= right_.parallels(image);
      const Edge to = right_.edges[image];
      try_pairs(node, region, 2 * image, {ends.source, to.source}, {ends.target, to.target});
      if (!can_turn) continue;
      try_pairs(node, region, 2 * image + 1, {ends.source, to.target}, {ends.target, to.source});
    }
  }

  // Searches the branch that maps two vertices, or one if both pairs are the same.
  void try_pairs(Node node, Region region, uint32_t branch, VertexPair first, VertexPair second) {
    if (lane_->is_over() || !lane_->enter(node.depth++, branch)) return;
    const size_t mapped = pairs_.size();
    const Set left_touched = left_.touched;
    const Set right_touched = right_.touched;
    if (map(first, node, region) && (first == second || map(second, node, region))) {
      descend(node, region);
    }
    unmap_to(mapped, left_touched, right_touched);
  }

  // Decides the edges that now have both ends mapped. False if the branch repeats an earlier one.
  bool map(VertexPair pair, Node& node, Region& region) {
    const Set closed = left_.vertices[pair.query].edges & (left_.touched | left_.loops);
    Set partners = right_.vertices[pair.graph].edges & (right_.touched | right_.loops);
    Set undecided = closed & (region.left | node.excluded);
    region.left -= closed;
    region.right -= partners;
    left_.vertices[pair.query].image = pair.graph;
    right_.vertices[pair.graph].image = pair.query;
    left_.touched |= left_.vertices[pair.query].edges;
    right_.touched |= right_.vertices[pair.graph].edges;
    pairs_.push_back(pair);

    while (undecided.any()) {
      const uint32_t edge = undecided.pop();
      const Set images = partners & cell_of(edge, left_.other_end(edge, pair.query)).right;
      if (!images.any()) continue;
      if (node.excluded.has(edge)) {
        // A ring edge that joins two pieces cannot be added, so no earlier branch had this.
        if (!meaning_.connected && rings_.has(edge)) continue;
        return false;
      }
      partners.remove(images.lowest());
      node.common.add(edge);
      ++node.size;
    }
    return true;
  }

  void unmap_to(size_t count, const Set& left_touched, const Set& right_touched) {
    for (; pairs_.size() > count; pairs_.pop_back()) {
      const VertexPair pair = pairs_.back();
      left_.vertices[pair.query].image = kNone;
      if (pair.graph < right_.vertices.size()) right_.vertices[pair.graph].image = kNone;
    }
    left_.touched = left_touched;
    right_.touched = right_touched;
  }

  Cell cell_of(uint32_t edge, uint32_t hub) const {
    const uint32_t type = left_.edges[edge].tag;
    const bool outgoing = left_.vertices[hub].outgoing.has(edge);
    return {hub, left_.like(hub, type, outgoing),
            right_.like(left_.vertices[hub].image, type, outgoing)};
  }

  uint32_t bound_from(uint32_t region) const {
    return region == kNone ? 0 : regions_[region].bound;
  }

  // Puts what is left of `old` on the stack, as one region or several. Returns the top.
  uint32_t restack(const Region& old) {
    const size_t first = regions_.size();
    const Set left_free = old.left - left_.touched;
    const Set right_free = old.right - right_.touched;
    Region open;
    for (Set rest = old.left & left_.touched; rest.any();) {
      Cell cell = cell_of(rest.lowest(), left_.mapped_end(rest.lowest()));
      cell.left &= rest;
      cell.right &= old.right;
      rest -= cell.left;
      if (!cell.right.any()) continue;
      open.left |= cell.left;
      open.right |= cell.right;
      const uint32_t bound = std::min(cell.left.count(), cell.right.count());
      open.bound += bound;
      if (!meaning_.connected) continue;
      const Set left = left_.beyond(cell.hub, cell.left) & old.left;
      const Set right = right_.beyond(left_.vertices[cell.hub].image, cell.right) & old.right;
      Region region = take_overlapping(first, left, right);
      region.bound += bound;
      left_.flood(left, left_free, old.left, region.left);
      right_.flood(right, right_free, old.right, region.right);
      regions_.push_back(region);
    }
    if (!meaning_.connected) regions_.push_back({old.left, old.right, open.bound});

    uint32_t top = old.below;
    for (size_t i = first; i < regions_.size(); ++i) {
      Region& region = regions_[i];
      Set left = region.left & left_free;
      Set right = region.right & right_free;
      region.bound += bound_by_types(left, right);
      if (region.bound == 0) continue;
      region = {left | (region.left & open.left), right | (region.right & open.right),
                region.bound + bound_from(top), top};
      top = static_cast<uint32_t>(i);
    }
    return top;
  }

  // Unstacks the regions from `first` on that have any of these edges, and returns their union.
  Region take_overlapping(size_t first, const Set& left, const Set& right) {
    Region all;
    for (size_t i = regions_.size(); i-- > first;) {
      const Region& region = regions_[i];
      if (!((region.left & left) | (region.right & right)).any()) continue;
      all = {all.left | region.left, all.right | region.right, all.bound + region.bound};
      regions_[i] = regions_.back();
      regions_.pop_back();
    }
    return all;
  }

  bool can_complete_rings(const Node& node) const {
    Set possible = node.common;
    for (uint32_t i = node.top; i != kNone; i = regions_[i].below) possible |= regions_[i].left;
    for (Set rest = node.common & rings_; rest.any();) {
      lane_->interrupt().tick(kWords * left_.edge_count);
      if (!left_.is_on_cycle(rest.pop(), possible & rings_)) return false;
    }
    return true;
  }

  void descend(const Node& node, const Region& changed) {
    const size_t stacked = regions_.size();
    if constexpr (kIsWide) {
      expand(node, changed);
    } else {
      with_fast_counts([&] { expand(node, changed); });
    }
    regions_.resize(stacked);
  }

  // Each turn tries every partner of one edge, and then goes on without that edge.
  void expand(Node node, Region region) {
    for (;; ++node.depth) {
      lane_->visit(kWords * (left_.edge_count + right_.edge_count));
      if constexpr (kIsWide) {
        with_fast_counts([&] { node.top = restack(region); });
      } else {
        node.top = restack(region);
      }
      if (node.size + bound_from(node.top) < lane_->need()) return;
      if (rings_.any() && !can_complete_rings(node)) return;
      if (node.top == kNone) return offer(node);
      region = regions_[node.top];
      const Set open = region.left & left_.touched;
      const uint32_t edge = (open.any() ? open : region.left).lowest();
      if (!open.any()) {
        try_seed(node, region, edge);
      } else if (!try_open_edge(node, region, edge)) {
        return;
      }
      node.excluded |= left_.parallels(edge);
      region.left -= node.excluded;
      if (!lane_->enter(node.depth, 2 * kMostCommonElements)) return;
    }
  }

  // Returns whether it is worth going on without the edge.
  bool try_open_edge(const Node& node, const Region& region, uint32_t edge) {
    const Cell cell = cell_of(edge, left_.mapped_end(edge));
    const uint32_t vertex = left_.other_end(edge, cell.hub);
    const uint32_t hub_image = left_.vertices[cell.hub].image;
    Set images = cell.right & region.right;
    // Two edges that both lead nowhere are best paired with each other.
    bool is_forced = false;
    if ((left_.vertices[vertex].edges & region.left).count() == 1 && !rings_.has(edge)) {
      for (Set rest = images; rest.any() && !is_forced;) {
        const Set image = Set::of(rest.pop());
        is_forced = (right_.beyond(hub_image, image) & region.right).count() == 1;
        if (is_forced) images = image;
      }
    }
    while (images.any() && node.size + region.bound >= lane_->need()) {
      const uint32_t image = images.lowest();
      const VertexPair pair{vertex, right_.other_end(image, hub_image)};
      images -= right_.vertices[pair.graph].edges;
      try_pairs(node, region, image, pair, pair);
    }
    return !is_forced && node.size + region.bound >= lane_->need();
  }

  [[gnu::noinline]] void offer(const Node& node) {
    offered_edges_.clear();
    for (Set rest = node.common; rest.any();) offered_edges_.push_back(positions_[rest.pop()]);
    lane_->offer(node.size, pairs_, offered_edges_);
  }

  const LabelledQuery& query_;
  const CommonMeaning meaning_;
  const EdgeTypes types_;
  /// For each edge of `left_`, its position in the query.
  const std::vector<uint32_t> positions_;
  EdgeSide<kWords> left_;
  EdgeSide<kWords> right_;
  /// The query's edges that must end up on a cycle if they are taken.
  Set rings_;
  Region whole_;
  /// The connected pieces of the graph that are large enough.
  std::vector<Set> pieces_;
  std::vector<Region> regions_;
  std::vector<VertexPair> pairs_;
  std::vector<uint32_t> offered_edges_;
  Lane* lane_ = nullptr;
};

}  // namespace

std::unique_ptr<EdgeEngine> make_edge_search(const LabelledQuery& query,
                                             const CommonMeaning& meaning, uint32_t most_edges) {
  if (most_edges <= 64) return std::make_unique<EdgeSearch<1>>(query, meaning);
  if (most_edges <= 128) return std::make_unique<EdgeSearch<2>>(query, meaning);
  return std::make_unique<EdgeSearch<kMostCommonElements / 64>>(query, meaning);
}

}  // namespace graphsieve
