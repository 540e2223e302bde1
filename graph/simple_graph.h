#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/graph.h"

namespace graphsieve {

/// What matchers see: no loop, no parallel edge, no direction, only kinds (see kinds.h).
/// Each adjacent pair appears as two arcs, one from either end, whatever way its edges point; the
/// arc's kind describes the edges as seen from its own end. A view: it owns nothing.
struct SimpleGraph {
  std::span<const uint32_t> vertex_kinds;
  /// The arcs from vertex v are offsets[v] up to offsets[v + 1], in ascending order of target.
  std::span<const uint32_t> offsets;
  std::span<const uint32_t> arc_targets;
  std::span<const uint32_t> arc_kinds;

  uint32_t vertex_count() const { return static_cast<uint32_t>(vertex_kinds.size()); }
  uint32_t arc_count() const { return static_cast<uint32_t>(arc_targets.size()); }
  uint32_t degree(uint32_t vertex) const { return offsets[vertex + 1] - offsets[vertex]; }
  std::span<const uint32_t> neighbours(uint32_t vertex) const {
    return arc_targets.subspan(offsets[vertex], degree(vertex));
  }
  /// Parallel to neighbours().
  std::span<const uint32_t> neighbour_kinds(uint32_t vertex) const {
    return arc_kinds.subspan(offsets[vertex], degree(vertex));
  }
  /// kNone where the two are not adjacent.
  uint32_t kind_between(uint32_t from, uint32_t to) const {
    const auto row = neighbours(from);
    const auto found = std::lower_bound(row.begin(), row.end(), to);
    return found != row.end() && *found == to ? neighbour_kinds(from)[found - row.begin()] : kNone;
  }
};

/// Owns the arrays of a SimpleGraph.
struct SimpleGraphBuffer {
  std::vector<uint32_t> vertex_kinds;
  std::vector<uint32_t> offsets;
  std::vector<uint32_t> arc_targets;
  std::vector<uint32_t> arc_kinds;

  SimpleGraph view() const { return {vertex_kinds, offsets, arc_targets, arc_kinds}; }
};

}  // namespace graphsieve
