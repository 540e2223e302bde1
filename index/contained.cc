// A graph cannot occur inside the query if it has a feature more often than the query does. To
// count the query's features, each of its vertices and arcs takes the class of the stored kinds
// that may map to it. A class that may also map where another was taken is "loose": the query's
// count of its features is too low, so they prove nothing.

#include "index/contained.h"

#include <array>

#include "index/features.h"

namespace graphsieve {
namespace {

// Larger trees cost more to go through than the few graphs that they would remove.
constexpr uint32_t kMostBranches = 3;

struct Assignment {
  /// By kind of the query.
  std::vector<uint32_t> classes;
  std::array<bool, Classes::kVertexClasses + 1> is_loose{};
};

template <typename AllowedOf>
Assignment assign_classes(size_t query_kinds, std::span<const uint8_t> class_of_kind,
                          AllowedOf allowed_of, Interrupt& interrupt) {
  Assignment assignment{std::vector<uint32_t>(query_kinds, kNoClass)};
  const auto for_each_fit = [&](auto&& visit) {
    for (uint32_t kind = 0; kind < class_of_kind.size(); ++kind) {
      interrupt.tick(1 + query_kinds / 8);
      for_each_bit(allowed_of(kind),
                   [&](uint32_t image) { visit(assignment.classes[image], class_of_kind[kind]); });
    }
  };
  for_each_fit([](uint32_t& taken, uint32_t fits) { taken = std::min(taken, fits); });
  for_each_fit([&](uint32_t taken, uint32_t fits) { assignment.is_loose[fits] |= taken != fits; });
  return assignment;
}

}  // namespace

GraphSet contained_candidates(const SegmentIndex& index, const AllowedKinds& allowed,
                              const SimpleGraph& query, Interrupt& interrupt) {
  const Classes& classes = index.classes();
  const Kinds& query_kinds = allowed.table().kinds();
  const Assignment vertices = assign_classes(
      query_kinds.vertices.size(), classes.of_vertex,
      [&](uint32_t kind) { return allowed.vertices(kind); }, interrupt);
  const Assignment edges = assign_classes(
      query_kinds.edges.size(), classes.of_edge, [&](uint32_t kind) { return allowed.edges(kind); },
      interrupt);
  FeatureCounter counter;
  const bool is_whole = counter.count(query, vertices.classes, edges.classes, classes, interrupt);

  const auto is_telling = [&](FeatureKey key) {
    const Shape shape = shape_of(key);
    if (shape == Shape::degree) return !vertices.is_loose[class_in_degree_key(key)];
    if (!is_basic(shape) && !is_whole) return false;
    if (shape == Shape::any_cycle) return true;
    const uint32_t branches = branch_count(shape);
    if (branches == 0 || branches > kMostBranches) return false;
    bool is_loose = vertices.is_loose[centre_in_tree_key(key)];
    for (uint32_t i = 0; i < branches; ++i) {
      const Branch branch = branch_in_tree_key(key, i);
      is_loose |= vertices.is_loose[vertex_class_of(branch)] ||
                  edges.is_loose[edge_class_of(branch)] ||
                  edges.is_loose[classes.reverse[edge_class_of(branch)]];
    }
    return !is_loose;
  };

  std::vector<PostingList> excess;
  for (const FeatureKey key : index.key_table()) {
    interrupt.tick();
    if (shape_of(key) == Shape::kind) {
      const auto kind = static_cast<uint32_t>(key);
      if (!any_bit(allowed.vertices(kind))) excess.push_back(index.with(key));
    } else if (is_telling(key)) {
      const auto levels = index.levels(key);
      const uint32_t first_beyond = levels_reached(counter.times_of(key));
      if (first_beyond < levels.size()) excess.push_back(levels[first_beyond]);
    }
  }
  GraphSet graphs(index.graph_count());
  graphs.remove_all(excess);
  return graphs;
}

}  // namespace graphsieve
