#include "index/features.h"

#include <utility>

#include "graph/hash.h"
#include "index/tree_walk.h"

namespace graphsieve {
namespace {

constexpr uint32_t kLongestCycle = 8;
// A molecule has about 10 trees an atom, and the bound on them is about three times too high.
constexpr uint64_t kTreesPerVertex = 128;
constexpr uint64_t kCycleStepsPerVertex = 256;
constexpr uint32_t kMostVerticesWithTrees = 1024;
constexpr uint32_t kLevelBits = 5;

uint64_t allowance(const SimpleGraph& graph, uint64_t per_vertex) {
  return per_vertex * (graph.vertex_count() + 8);
}

}  // namespace

bool FeatureCounter::has_few_trees(const SimpleGraph& graph) {
  const uint64_t limit = allowance(graph, kTreesPerVertex);
  return graph.vertex_count() <= kMostVerticesWithTrees && bound_on_trees(graph, limit) < limit;
}

bool FeatureCounter::count(const SimpleGraph& graph, std::span<const uint32_t> vertex_classes,
                           std::span<const uint32_t> edge_classes, const Classes& classes,
                           Interrupt& interrupt) {
  keys_.clear();
  counts_.clear();
  graph_ = graph;
  classes_ = &classes;
  centres_.resize(graph.vertex_count());
  for (uint32_t vertex = 0; vertex < centres_.size(); ++vertex) {
    centres_[vertex] = vertex_classes[graph.vertex_kinds[vertex]];
  }
  branches_.resize(graph.arc_count());
  for (uint32_t arc = 0; arc < branches_.size(); ++arc) {
    interrupt.tick();
    const uint32_t edge_class = edge_classes[graph.arc_kinds[arc]];
    branches_[arc] =
        edge_class == kNoClass ? kNoClass : branch_of(edge_class, centres_[graph.arc_targets[arc]]);
  }
  count_degrees(interrupt);
  count_edges(interrupt);
  if (!has_few_trees(graph)) return false;
  interrupt.tick(uint64_t{32} * graph.vertex_count());
  count_trees();
  return count_cycles();
}

// Vertices alike in class and degree level are added together.
void FeatureCounter::count_degrees(Interrupt& interrupt) {
  std::vector<uint32_t> present;
  present.reserve(32);
  degree_groups_.resize((kAnyClass + 1) << kLevelBits);
  for (uint32_t vertex = 0; vertex < centres_.size(); ++vertex) {
    const uint32_t group =
        std::min(centres_[vertex], kAnyClass) << kLevelBits | levels_reached(graph_.degree(vertex));
    if (degree_groups_[group]++ == 0) present.push_back(group);
  }
  for (const uint32_t group : present) {
    const uint32_t vertices = std::exchange(degree_groups_[group], 0);
    const uint32_t vertex_class = group >> kLevelBits;
    for (uint32_t level = 0; level <= group % (1U << kLevelBits); ++level) {
      const uint32_t least_degree = level == 0 ? 0 : kLevels[level - 1];
      add(degree_key(kAnyClass, least_degree), vertices);
      if (vertex_class != kAnyClass) add(degree_key(vertex_class, least_degree), vertices);
    }
  }
  interrupt.tick(centres_.size());
}

void FeatureCounter::count_edges(Interrupt& interrupt) {
  for (uint32_t vertex = 0; vertex < centres_.size(); ++vertex) {
    interrupt.tick(1 + graph_.degree(vertex));
    for (uint32_t arc = graph_.offsets[vertex]; arc < graph_.offsets[vertex + 1]; ++arc) {
      if (graph_.arc_targets[arc] > vertex && (centres_[vertex] | branches_[arc]) < kNoClass) {
        add(tree_key(Shape::edge, centres_[vertex], {branches_[arc]}, *classes_));
      }
    }
  }
}

void FeatureCounter::count_trees() {
  TreeWalk walk(graph_, [this](auto shape, uint32_t centre, const TreeArcs& arcs) {
    Branches branches{};
    uint32_t all = 0;
    for (uint32_t i = 0; i < branch_count(shape); ++i) all |= branches[i] = branches_[arcs[i]];
    if (all < kNoClass) add(tree_key(shape, centres_[centre], branches, *classes_));
  });
  for (uint32_t centre = 0; centre < centres_.size(); ++centre) {
    if (centres_[centre] != kNoClass) walk.from(centre);
  }
}

// Takes the vertices in dying_ out of play, and with them all that this leaves on no cycle.
void FeatureCounter::strip_trees() {
  while (!dying_.empty()) {
    const uint32_t vertex = dying_.back();
    dying_.pop_back();
    live_degrees_[vertex] = 0;
    for (const uint32_t next : graph_.neighbours(vertex)) {
      if (live_degrees_[next] > 1 && --live_degrees_[next] == 1) dying_.push_back(next);
    }
  }
}

// Finds the cycles through one vertex, removes it, and goes on with what is left.
bool FeatureCounter::count_cycles() {
  live_degrees_.resize(centres_.size());
  for (uint32_t vertex = 0; vertex < centres_.size(); ++vertex) {
    live_degrees_[vertex] = graph_.degree(vertex);
    if (live_degrees_[vertex] == 1) dying_.push_back(vertex);
  }
  strip_trees();
  edge_hashes_.assign(branches_.size(), 0);
  cycle_budget_ = static_cast<int64_t>(allowance(graph_, kCycleStepsPerVertex));
  for (uint32_t start = 0; start < centres_.size() && cycle_budget_ > 0; ++start) {
    if (live_degrees_[start] == 0) continue;
    extend_cycle(start, start, 1, 0, true);
    dying_.push_back(start);
    strip_trees();
  }
  return cycle_budget_ > 0;
}

// The path from `start` to `end` has `length` vertices. A cycle's hash is the sum of its edges', so
// it is the same from any start and in either direction.
void FeatureCounter::extend_cycle(uint32_t start, uint32_t end, uint32_t length, uint64_t hash,
                                  bool has_classes) {
  if (length == 2) second_on_cycle_ = end;
  const uint32_t live_degree = std::exchange(live_degrees_[end], 0);
  for (uint32_t arc = graph_.offsets[end]; arc < graph_.offsets[end + 1]; ++arc) {
    const uint32_t next = graph_.arc_targets[arc];
    const bool closes = next == start && length > 2 && second_on_cycle_ < end;
    if (!closes && (live_degrees_[next] == 0 || length == kLongestCycle)) continue;
    if (--cycle_budget_ <= 0) break;
    const bool still_has_classes = has_classes && (centres_[end] | branches_[arc]) < kNoClass;
    if (still_has_classes && edge_hashes_[arc] == 0) {
      edge_hashes_[arc] = mix(tree_key(Shape::edge, centres_[end], {branches_[arc]}, *classes_));
    }
    const uint64_t longer_hash = hash + edge_hashes_[arc];
    if (closes) {
      add(key_of(Shape::any_cycle, length));
      if (still_has_classes) add(key_of(Shape::cycle, longer_hash >> (64 - kShapeShift)));
    } else {
      extend_cycle(start, next, length + 1, longer_hash, still_has_classes);
    }
  }
  live_degrees_[end] = live_degree;
}

}  // namespace graphsieve
