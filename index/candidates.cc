// Narrows a segment in order of cost. First come the features whose classes the pattern fixes,
// rarest first. Then, while many graphs remain, those with alternatives: a graph must have one of
// the features that such a tree may be, and one of the kinds that each vertex allows.

#include "index/candidates.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "index/class_options.h"
#include "index/tree_walk.h"

namespace graphsieve {
namespace {

// Once this many lists in a row have removed nothing, the commoner ones are unlikely to.
constexpr int kFruitlessLists = 32;
// With fewer graphs left, matching them is cheaper than working through alternatives.
constexpr size_t kSpreadWorthAlternatives = 8;
constexpr size_t kMostAlternatives = 64;
constexpr size_t kMostTreesWithAlternatives = 256;

struct Tree {
  Shape shape;
  uint32_t centre;
  TreeArcs arcs;
};

// The branch that a tree's branch continues, or kNone for one that leaves the centre.
uint32_t parent_branch(Shape shape, uint32_t branch) {
  const bool continues = (shape == Shape::path3 && branch == 2) ||
                         (shape == Shape::fork && branch == 3) ||
                         (shape == Shape::path4 && branch % 2 == 1);
  return continues ? branch - 1 : kNone;
}

class Filter {
 public:
  Filter(const SegmentIndex& index, const CompiledPattern& pattern, Interrupt& interrupt,
         const FilterTrace& trace)
      : index_(index),
        pattern_(pattern),
        shape_(pattern.shape),
        interrupt_(interrupt),
        trace_(trace),
        vertices_(
            pattern.allowed->pattern_kinds().vertices.size(),
            [&](uint32_t kind) { return pattern.allowed->vertices(kind); },
            index.classes().of_vertex, index.vertex_class_sizes(), interrupt),
        edges_(
            pattern.allowed->pattern_kinds().edges.size(),
            [&](uint32_t kind) { return pattern.allowed->edges(kind); }, index.classes().of_edge,
            index.edge_class_sizes(), interrupt),
        graphs_(index.graph_count()) {}

  Candidates run() {
    const auto is_impossible = [](const ClassOptions& options, std::span<const uint32_t> kinds) {
      return std::ranges::any_of(kinds, [&](uint32_t kind) { return !any_bit(options.of(kind)); });
    };
    if (is_impossible(vertices_, shape_.vertex_kinds) || is_impossible(edges_, shape_.arc_kinds)) {
      graphs_.keep(PostingList());
      tell(FilterStep::labels);
      return {std::move(graphs_), std::nullopt};
    }
    tell(FilterStep::labels);
    std::optional<GraphSet> hits;
    if (answer_as_feature()) {
      hits = graphs_;
      if (shape_.vertex_count() > 2 && index_.capped().size() != 0) graphs_.add(capped_graphs());
      tell(FilterStep::features);
    } else {
      narrow();
    }
    return {std::move(graphs_), std::move(hits)};
  }

 private:
  // `aside` has graphs that the step does not apply to.
  void tell(FilterStep step, const std::optional<GraphSet>& aside = std::nullopt) const {
    if (!trace_) return;
    GraphSet left = graphs_;
    if (aside) left.add(*aside);
    trace_(step, left);
  }

  GraphSet capped_graphs() const {
    GraphSet capped(index_.graph_count());
    capped.keep(index_.capped());
    return capped;
  }

  void narrow() {
    thread_local FeatureCounter counter;
    counter.count(shape_, vertices_.sole(), edges_.sole(), index_.classes(), interrupt_);
    std::vector<PostingList> lists;
    lists.reserve(counter.size());
    std::optional<GraphSet> capped;
    if (index_.capped().size() != 0) capped = capped_graphs();
    for (size_t i = 0; i < counter.size(); ++i) {
      lists.push_back(index_.with(counter.key(i), counter.times(i)));
      if (capped && !capped->empty() && is_basic(shape_of(counter.key(i)))) {
        capped->keep(lists.back());
      }
    }
    keep_rarest_first(lists);
    tell(FilterStep::features, capped);
    if (has_use_for_alternatives()) {
      keep_trees_with_alternatives();
      tell(FilterStep::alternatives, capped);
    }
    if (capped) graphs_.add(*capped);
    keep_allowed_kinds();
  }

  void keep_rarest_first(const std::vector<PostingList>& lists) {
    // Sorting by bit width of the size is close enough, and takes no comparisons.
    std::array<uint32_t, 19> starts{};
    for (const PostingList& list : lists) ++starts[std::bit_width(list.size()) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<const PostingList*> order(lists.size());
    for (const PostingList& list : lists) order[starts[std::bit_width(list.size())]++] = &list;

    int fruitless = 0;
    for (const PostingList* list : order) {
      if (graphs_.empty() || fruitless == kFruitlessLists) return;
      interrupt_.tick(graphs_.spread());
      fruitless = graphs_.keep(*list) ? 0 : fruitless + 1;
    }
  }

  // Visits the pattern's trees of one to four edges.
  template <typename Visit>
  void for_each_tree(Visit visit) const {
    TreeWalk walk(shape_, [&](Shape shape, uint32_t centre, const TreeArcs& arcs) {
      visit(Tree{shape, centre, arcs});
    });
    for (uint32_t centre = 0; centre < shape_.vertex_count(); ++centre) {
      walk.from(centre);
      for (uint32_t arc = shape_.offsets[centre]; arc < shape_.offsets[centre + 1]; ++arc) {
        if (shape_.arc_targets[arc] > centre) visit(Tree{Shape::edge, centre, {arc}});
      }
    }
  }

  bool has_alternatives(const Tree& tree) const {
    uint32_t all = vertices_.sole()[shape_.vertex_kinds[tree.centre]];
    for (uint32_t i = 0; i < branch_count(tree.shape); ++i) {
      all |= edges_.sole()[shape_.arc_kinds[tree.arcs[i]]] |
             vertices_.sole()[shape_.vertex_kinds[shape_.arc_targets[tree.arcs[i]]]];
    }
    return all >= kNoClass;
  }

  // Gathers in keys_ each feature that the tree may be. Returns false if they are too many.
  bool expand(const Tree& tree) {
    keys_.clear();
    tries_left_ = 16 * kMostAlternatives;
    for_each_bit(vertices_.of(shape_.vertex_kinds[tree.centre]), [&](uint32_t centre) {
      Branches branches{};
      expand_branch(tree, centre, branches, 0);
    });
    std::ranges::sort(keys_);
    keys_.erase(std::unique(keys_.begin(), keys_.end()), keys_.end());
    interrupt_.tick(kMostAlternatives);
    return tries_left_ > 0 && keys_.size() <= kMostAlternatives;
  }

  void expand_branch(const Tree& tree, uint32_t centre, Branches& branches, uint32_t branch) {
    if (branch == branch_count(tree.shape)) {
      const FeatureKey key = tree_key(tree.shape, centre, branches, index_.classes());
      if (!index_.levels(key).empty()) keys_.push_back(key);
      return;
    }
    const uint32_t arc = tree.arcs[branch];
    const uint32_t parent = parent_branch(tree.shape, branch);
    const uint32_t from = parent == kNone ? centre : vertex_class_of(branches[parent]);
    for_each_bit(edges_.of(shape_.arc_kinds[arc]), [&](uint32_t edge_class) {
      for_each_bit(vertices_.of(shape_.vertex_kinds[shape_.arc_targets[arc]]), [&](uint32_t to) {
        if (tries_left_ == 0) return;
        --tries_left_;
        branches[branch] = branch_of(edge_class, to);
        const FeatureKey edge = tree_key(Shape::edge, from, {branches[branch]}, index_.classes());
        if (!index_.levels(edge).empty()) expand_branch(tree, centre, branches, branch + 1);
      });
    });
  }

  void keep_any_of_keys() {
    lists_.clear();
    for (const FeatureKey key : keys_) lists_.push_back(index_.with(key));
    interrupt_.tick(lists_.size() * graphs_.spread());
    graphs_.keep_any(lists_);
  }

  bool has_use_for_alternatives() const {
    const auto is_fixed = [](const ClassOptions& options) {
      return std::ranges::find(options.sole(), kNoClass) == options.sole().end();
    };
    return graphs_.spread() >= kSpreadWorthAlternatives &&
           !(is_fixed(vertices_) && is_fixed(edges_)) && FeatureCounter::has_few_trees(shape_);
  }

  void keep_trees_with_alternatives() {
    std::vector<Tree> trees;
    for_each_tree([&](const Tree& tree) {
      if (has_alternatives(tree)) trees.push_back(tree);
    });
    std::ranges::stable_sort(trees, std::greater(),
                             [](const Tree& tree) { return branch_count(tree.shape); });
    if (trees.size() > kMostTreesWithAlternatives) trees.resize(kMostTreesWithAlternatives);
    std::vector<std::vector<FeatureKey>> applied;
    for (const Tree& tree : trees) {
      if (graphs_.spread() < kSpreadWorthAlternatives) return;
      if (!expand(tree) || std::ranges::find(applied, keys_) != applied.end()) continue;
      applied.push_back(keys_);
      keep_any_of_keys();
    }
  }

  void keep_kinds_of(uint32_t pattern_kind) {
    keys_.clear();
    for_each_bit(pattern_.allowed->vertices(pattern_kind),
                 [&](uint32_t kind) { keys_.push_back(key_of(Shape::kind, kind)); });
    keep_any_of_keys();
  }

  void keep_allowed_kinds() {
    if (!index_.lists_kinds()) return;
    const std::vector<VertexKind>& kinds = pattern_.graph_kinds().vertices;
    std::vector<bool> done(vertices_.sole().size());
    for (const uint32_t kind : shape_.vertex_kinds) {
      if (graphs_.spread() < kSpreadWorthAlternatives) return;
      if (done[kind] || (vertices_.is_whole(kind) && vertices_.sole()[kind] != kNoClass)) continue;
      done[kind] = true;
      uint64_t images = 0;
      for_each_bit(pattern_.allowed->vertices(kind), [&](uint32_t k) { images += kinds[k].count; });
      // Kinds that most graphs have several of would remove few.
      if (images >= uint64_t{2} * index_.graph_count()) continue;
      keep_kinds_of(kind);
      tell(FilterStep::kinds);
    }
  }

  // A lone vertex, or a tree that its classes describe in full, needs no matcher.
  bool answer_as_feature() {
    const uint32_t size = shape_.vertex_count();
    if (size == 1 && pattern_.meaning() != Meaning::exact && index_.lists_kinds()) {
      keep_kinds_of(shape_.vertex_kinds[0]);
      return true;
    }
    const auto is_whole = [](const ClassOptions& options, std::span<const uint32_t> kinds) {
      return std::ranges::all_of(kinds, [&](uint32_t kind) { return options.is_whole(kind); });
    };
    if (pattern_.meaning() != Meaning::subgraph || size > 5 || shape_.arc_count() != 2 * size - 2 ||
        !is_whole(vertices_, shape_.vertex_kinds) || !is_whole(edges_, shape_.arc_kinds)) {
      return false;
    }
    std::optional<Tree> whole;
    for_each_tree([&](const Tree& tree) {
      if (branch_count(tree.shape) == size - 1) whole = tree;
    });
    if (!whole || !expand(*whole)) return false;
    keep_any_of_keys();
    return true;
  }

  const SegmentIndex& index_;
  const CompiledPattern& pattern_;
  SimpleGraph shape_;
  Interrupt& interrupt_;
  const FilterTrace& trace_;
  ClassOptions vertices_;
  ClassOptions edges_;
  GraphSet graphs_;
  std::vector<FeatureKey> keys_;
  std::vector<PostingList> lists_;
  size_t tries_left_ = 0;
};

// Removes the graphs in which no vertex can pass the guard.
void keep_passing(GraphSet& graphs, const Guard& guard, const BoundPattern& owner,
                  const SegmentIndex& index, Interrupt& interrupt) {
  if (graphs.spread() < kSpreadWorthAlternatives) return;
  if (guard.test == Predicate::Test::anchored) {
    graphs.keep(candidates(index, *owner.anchored()[guard.anchored], interrupt).graphs);
  } else if (guard.test == Predicate::Test::all_of) {
    for (const Guard& operand : guard.operands)
      keep_passing(graphs, operand, owner, index, interrupt);
  } else if (guard.test == Predicate::Test::any_of &&
             guard.operands.front().test != Predicate::Test::label) {
    const GraphSet before = graphs;
    graphs.keep(PostingList());
    for (const Guard& operand : guard.operands) {
      GraphSet passing = before;
      keep_passing(passing, operand, owner, index, interrupt);
      graphs.add(passing);
    }
  }
}

}  // namespace

Candidates candidates(const SegmentIndex& index, const BoundPattern& pattern, Interrupt& interrupt,
                      const FilterTrace& trace) {
  Candidates found = candidates(index, pattern.compiled(), interrupt, trace);
  if (pattern.is_plain()) return found;
  found.hits.reset();
  for (const std::optional<Guard>& guard : pattern.guards()) {
    if (guard) keep_passing(found.graphs, *guard, pattern, index, interrupt);
  }
  if (trace && !pattern.guards().empty()) trace(FilterStep::anchors, found.graphs);
  return found;
}

Candidates candidates(const SegmentIndex& index, const CompiledPattern& pattern,
                      Interrupt& interrupt, const FilterTrace& trace) {
  return Filter(index, pattern, interrupt, trace).run();
}

}  // namespace graphsieve
