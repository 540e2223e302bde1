// McSplit: McCreesh, Prosser and Trimble, "A Partitioning Algorithm for Maximum Common Subgraph
// Problems". Unmapped vertices fall into cells by their kind and their arcs to the mapped ones.
// Only vertices of one cell can pair up, so the smaller halves of the cells add up to a bound. A
// node costs O(cells) word operations for each image tried; the tree is exponential.
//
// Departures: cells are bitsets; a child's bound is known before the child is built; the search
// branches from whichever half of a cell is smaller. Two reductions follow Yu and others, "Fast
// Maximum Common Subgraph Search: A Redundancy-Reduced Backtracking Approach": of interchangeable
// vertices only one is tried, and two vertices with no neighbour left are paired at once. Here
// vertices are interchangeable only if swapping them keeps every arc's kind, direction included.

#include <algorithm>
#include <numeric>

#include "match/common/bits.h"
#include "match/common/engines.h"

namespace graphsieve {
namespace {

bool are_twins(const KindGraph& graph, uint32_t a, uint32_t b) {
  const SimpleGraph simple = graph.arcs.view();
  if (graph.kind(a) != graph.kind(b) || simple.degree(a) != simple.degree(b)) return false;
  return std::ranges::all_of(simple.neighbours(a), [&](uint32_t other) {
    return graph.row(a)[other] == graph.row(b)[other == b ? a : other];
  });
}

// The vertices that split cells most evenly come first.
std::vector<uint32_t> branching_order(const KindGraph& graph) {
  const SimpleGraph simple = graph.arcs.view();
  const bool is_dense = 2 * simple.arc_count() > graph.size() * (graph.size() - 1);
  std::vector<uint32_t> order(graph.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](uint32_t a, uint32_t b) {
    return is_dense ? simple.degree(a) < simple.degree(b) : simple.degree(a) > simple.degree(b);
  });
  return order;
}

template <size_t kWords>
class PartitionSearch final : public CommonEngine {
  using Set = Bits<kWords>;

  // Vertices are numbered in branching order.
  struct Side {
    const KindGraph* graph = nullptr;
    std::vector<uint32_t> positions;
    std::vector<Set> neighbours;
    /// Each vertex is among its own.
    std::vector<Set> twins;
  };

  struct Cell {
    std::array<Set, 2> halves;
    std::array<uint32_t, 2> counts;
    /// While one vertex is branched on: how many of its side's half are its neighbours.
    uint32_t near_count;
    /// Whether its vertices may be mapped next.
    bool is_open;

    uint32_t bound() const { return std::min(counts[0], counts[1]); }
  };

  struct Node {
    uint32_t size;
    uint32_t bound;
    uint32_t depth;
    uint32_t cell_count;
  };

 public:
  PartitionSearch(const KindPair& pair, bool connected, Interrupt& interrupt)
      : pair_(pair), connected_(connected), levels_(pair.bound + 2), pairs_(pair.bound) {
    for (size_t side = 0; side < 2; ++side) prepare(pair.sides[side], sides_[side], interrupt);
  }

  void search(Lane& lane) override {
    lane_ = &lane;
    std::vector<Cell>& cells = levels_[0];
    cells.assign(pair_.kinds.vertices.size(), Cell{});
    for (size_t side = 0; side < 2; ++side) {
      for (uint32_t vertex = 0; vertex < pair_.sides[side].size(); ++vertex) {
        Cell& cell = cells[pair_.sides[side].kind(sides_[side].positions[vertex])];
        cell.halves[side].add(vertex);
        ++cell.counts[side];
        cell.is_open = !connected_;
      }
    }
    std::erase_if(cells, [](const Cell& cell) { return cell.bound() == 0; });
    descend({0, pair_.bound, 0, static_cast<uint32_t>(cells.size())});
  }

 private:
  static void prepare(const KindGraph& graph, Side& side, Interrupt& interrupt) {
    side = {&graph, branching_order(graph), std::vector<Set>(graph.size()),
            std::vector<Set>(graph.size())};
    for (uint32_t a = 0; a < graph.size(); ++a) {
      interrupt.tick(uint64_t{8} * graph.size());
      const uint32_t* row = graph.row(side.positions[a]);
      for (uint32_t b = 0; b < graph.size(); ++b) {
        if (row[side.positions[b]] != kNone) side.neighbours[a].add(b);
      }
      if (side.twins[a].any()) continue;
      Set twins = Set::of(a);
      for (uint32_t b = a + 1; b < graph.size(); ++b) {
        if (are_twins(graph, side.positions[a], side.positions[b])) twins.add(b);
      }
      for (Set rest = twins; rest.any();) side.twins[rest.pop()] = twins;
    }
  }

  void descend(Node node) {
    with_fast_counts([this, node] { expand(node); });
  }

  // Each turn tries every image of one vertex, and then goes on without that vertex.
  void expand(Node node) {
    Cell* cells = levels_[node.size].data();
    make_room(node);
    while (node.bound >= lane_->need()) {
      lane_->visit(kWords * (8 + 4 * node.cell_count));
      Cell* cell = choose(cells, node);
      if (cell == nullptr) {
        if (node.size >= lane_->need()) lane_->offer(node.size, {pairs_.data(), node.size});
        return;
      }
      const bool goes_on = cell->counts[0] <= cell->counts[1] ? branch<0>(cells, *cell, node)
                                                              : branch<1>(cells, *cell, node);
      if (!goes_on) return;
      if (cell->bound() == 0) *cell = cells[--node.cell_count];
      ++node.depth;
    }
  }

  // A cell yields at least one to the bound, so a child has no more cells than that.
  void make_room(const Node& node) {
    std::vector<Cell>& next = levels_[node.size + 1];
    if (next.size() <= node.bound - node.size) [[unlikely]] {
      next.resize(node.bound - node.size + 1);
    }
  }

  Cell* choose(Cell* cells, const Node& node) const {
    uint64_t least = UINT64_MAX;
    for (uint32_t i = 0; i < node.cell_count; ++i) {
      const Cell& cell = cells[i];
      const uint64_t key = uint64_t{std::max(cell.counts[0], cell.counts[1])} << 32 |
                           cell.halves[0].lowest() << 16 | i;
      least = std::min(least, cell.is_open || node.size == 0 ? key : UINT64_MAX);
    }
    return least == UINT64_MAX ? nullptr : cells + (least & UINT16_MAX);
  }

  // Returns whether to go on without the vertex, which it has then taken out.
  template <size_t kOwn>
  bool branch(Cell* cells, Cell& cell, Node& node) {
    constexpr size_t kOther = 1 - kOwn;
    const uint32_t vertex = cell.halves[kOwn].pop();
    --cell.counts[kOwn];
    const Set near = sides_[kOwn].neighbours[vertex];
    uint32_t near_total = 0;
    for (uint32_t i = 0; i < node.cell_count; ++i) {
      near_total += cells[i].near_count = (cells[i].halves[kOwn] & near).count();
    }
    Set images = cell.halves[kOther];
    const bool is_forced = near_total == 0 && (cell.is_open || node.size != 0) &&
                           narrow_to_lone_vertex(cells, node, kOther, images);

    --cell.counts[kOther];
    while (images.any()) {
      const uint32_t image = images.lowest();
      images -= sides_[kOther].twins[image];
      if (bound_after<kOwn>(cells, node, image) < lane_->need()) continue;
      if (!lane_->enter(node.depth, image)) continue;
      std::array<uint32_t, 2> ends;
      ends[kOwn] = vertex;
      ends[kOther] = image;
      cell.halves[kOther].remove(image);
      const Node child = split(cells, node, ends);
      cell.halves[kOther].add(image);
      if (child.bound < lane_->need()) continue;
      pairs_[node.size] = {sides_[0].positions[ends[0]], sides_[1].positions[ends[1]]};
      descend(child);
    }
    ++cell.counts[kOther];

    node.bound -= cell.counts[kOwn] + 1;
    cell.halves[kOwn] -= sides_[kOwn].twins[vertex];
    node.bound += cell.counts[kOwn] = cell.halves[kOwn].count();
    return !is_forced && node.bound >= lane_->need() &&
           lane_->enter(node.depth, kMostCommonElements);
  }

  // If one of `images` has no neighbour in any cell, leaves that one alone.
  bool narrow_to_lone_vertex(const Cell* cells, const Node& node, size_t side, Set& images) const {
    Set unmapped;
    for (uint32_t i = 0; i < node.cell_count; ++i) unmapped |= cells[i].halves[side];
    for (Set rest = images; rest.any();) {
      const uint32_t image = rest.pop();
      if ((sides_[side].neighbours[image] & unmapped).any()) continue;
      images = Set::of(image);
      return true;
    }
    return false;
  }

  // The child's bound if all arcs were of one kind.
  template <size_t kOwn>
  uint32_t bound_after(const Cell* cells, const Node& node, uint32_t image) const {
    const Set near = sides_[1 - kOwn].neighbours[image];
    uint32_t bound = node.size + 1;
    for (uint32_t i = 0; i < node.cell_count; ++i) {
      const Cell& cell = cells[i];
      const uint32_t near_count = (cell.halves[1 - kOwn] & near).count();
      bound += std::min(cell.near_count, near_count) +
               std::min(cell.counts[kOwn] - cell.near_count, cell.counts[1 - kOwn] - near_count);
    }
    return bound;
  }

  Node split(const Cell* cells, const Node& node, std::array<uint32_t, 2> ends) {
    Cell* children = levels_[node.size + 1].data();
    Node child{node.size + 1, node.size + 1, node.depth + 1, 0};
    const auto keep = [&](const Cell& cell) {
      children[child.cell_count] = cell;
      child.cell_count += cell.bound() != 0 ? 1 : 0;
      child.bound += cell.bound();
    };
    const Set left_near = sides_[0].neighbours[ends[0]];
    const Set right_near = sides_[1].neighbours[ends[1]];
    const bool has_one_arc_kind = pair_.kinds.edges.size() <= 1;
    for (uint32_t i = 0; i < node.cell_count; ++i) {
      const Cell& cell = cells[i];
      Set left = cell.halves[0] & left_near;
      Set right = cell.halves[1] & right_near;
      const uint32_t left_count = left.count();
      const uint32_t right_count = right.count();
      keep({{cell.halves[0] - left, cell.halves[1] - right},
            {cell.counts[0] - left_count, cell.counts[1] - right_count},
            0,
            cell.is_open});
      if (has_one_arc_kind) {
        keep({{left, right}, {left_count, right_count}, 0, true});
        continue;
      }
      while (left.any() && right.any()) {
        const uint32_t kind = arc_kind(sides_[0], ends[0], left.lowest());
        const Set like_left = take_kind(sides_[0], ends[0], kind, left);
        const Set like_right = take_kind(sides_[1], ends[1], kind, right);
        keep({{like_left, like_right}, {like_left.count(), like_right.count()}, 0, true});
      }
    }
    return child;
  }

  static uint32_t arc_kind(const Side& side, uint32_t from, uint32_t to) {
    return side.graph->row(side.positions[from])[side.positions[to]];
  }

  // Moves those of `vertices` whose arc from `from` is of `kind` to the result.
  Set take_kind(const Side& side, uint32_t from, uint32_t kind, Set& vertices) const {
    Set taken;
    for (Set rest = vertices; rest.any();) {
      if constexpr (kWords > 2) lane_->interrupt().tick();
      const uint32_t vertex = rest.pop();
      if (arc_kind(side, from, vertex) == kind) taken.add(vertex);
    }
    vertices -= taken;
    return taken;
  }

  const KindPair& pair_;
  const bool connected_;
  std::array<Side, 2> sides_;
  /// By the number of mapped pairs: the cells of the node on the current path.
  std::vector<std::vector<Cell>> levels_;
  std::vector<VertexPair> pairs_;
  Lane* lane_ = nullptr;
};

}  // namespace

std::unique_ptr<CommonEngine> make_partition_search(const KindPair& pair, bool connected,
                                                    Interrupt& interrupt) {
  const uint32_t larger = std::max(pair.sides[0].size(), pair.sides[1].size());
  if (larger <= 64) return std::make_unique<PartitionSearch<1>>(pair, connected, interrupt);
  if (larger <= 128) return std::make_unique<PartitionSearch<2>>(pair, connected, interrupt);
  return std::make_unique<PartitionSearch<kMostCommonElements / 64>>(pair, connected, interrupt);
}

}  // namespace graphsieve
