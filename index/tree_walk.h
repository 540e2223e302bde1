#pragma once

#include <array>
#include <cstdint>
#include <type_traits>

#include "graph/simple_graph.h"
#include "index/feature_key.h"

namespace graphsieve {

/// The arcs of one tree, in the order of its Shape's branches.
using TreeArcs = std::array<uint32_t, 4>;

/// An upper bound on the number of trees that TreeWalk visits, at no great cost. Stops at `enough`.
inline uint64_t bound_on_trees(const SimpleGraph& graph, uint64_t enough) {
  uint64_t trees = 0;
  for (uint32_t centre = 0; centre < graph.vertex_count() && trees < enough; ++centre) {
    const uint64_t d = graph.degree(centre);
    if (d > UINT8_MAX) return enough;
    uint64_t onward = 0;
    for (const uint32_t next : graph.neighbours(centre)) onward += graph.degree(next) - 1;
    trees += d * d * d * d / 24 + onward * d * d / 2 + onward * onward / 2 + d;
  }
  return std::min(trees, enough);
}

/// Visits each subgraph that is a tree of two to four edges once, as
/// `visit(shape, centre, arcs)`. The shape comes as a compile-time constant.
template <typename Visit>
class TreeWalk {
 public:
  TreeWalk(const SimpleGraph& graph, Visit visit)
      : offsets_(graph.offsets.data()), targets_(graph.arc_targets.data()), visit_(visit) {}

  void from(uint32_t centre) {
    const uint32_t end = offsets_[centre + 1];
    if (end - offsets_[centre] < 2) return;
    for (uint32_t a = offsets_[centre]; a < end; ++a) {
      for (uint32_t b = a + 1; b < end; ++b) {
        emit<Shape::path2>(centre, {a, b});
        for (uint32_t c = b + 1; c < end; ++c) {
          emit<Shape::star3>(centre, {a, b, c});
          for (uint32_t d = c + 1; d < end; ++d) emit<Shape::star4>(centre, {a, b, c, d});
        }
      }
      const uint32_t middle = targets_[a];
      for (uint32_t onward = offsets_[middle]; onward < offsets_[middle + 1]; ++onward) {
        if (targets_[onward] != centre) with_arm(centre, a, onward);
      }
    }
  }

 private:
  template <Shape kShape>
  void emit(uint32_t centre, const TreeArcs& arcs) {
    visit_(std::integral_constant<Shape, kShape>(), centre, arcs);
  }

  // The trees that have the two-edge arm `first`, `second`.
  void with_arm(uint32_t centre, uint32_t first, uint32_t second) {
    const uint32_t middle = targets_[first];
    const uint32_t tip = targets_[second];
    const uint32_t end = offsets_[centre + 1];
    for (uint32_t a = offsets_[centre]; a < end; ++a) {
      const uint32_t side = targets_[a];
      if (a == first || side == tip) continue;
      if (centre < middle) emit<Shape::path3>(centre, {a, first, second});
      for (uint32_t b = a + 1; b < end; ++b) {
        if (b != first && targets_[b] != tip) emit<Shape::fork>(centre, {a, b, first, second});
      }
      if (a < first) continue;
      for (uint32_t onward = offsets_[side]; onward < offsets_[side + 1]; ++onward) {
        const uint32_t far = targets_[onward];
        if (far != centre && far != middle && far != tip) {
          emit<Shape::path4>(centre, {first, second, a, onward});
        }
      }
    }
  }

  const uint32_t* offsets_;
  const uint32_t* targets_;
  Visit visit_;
};

}  // namespace graphsieve
