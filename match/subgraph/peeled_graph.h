#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// The edges of some kinds between vertices of some kinds, renumbered in degeneracy order: each
/// vertex has few neighbours above it, however many it has in all.
class PeeledGraph {
 public:
  /// The kinds are those that the pattern's first vertex and its first, undirected, edge allow.
  PeeledGraph(const SimpleGraph& graph, const MatchTask& task, Interrupt& interrupt);

  uint32_t vertex_count() const { return static_cast<uint32_t>(middles_.size()); }
  uint32_t degree(uint32_t vertex) const { return offsets_[vertex + 1] - offsets_[vertex]; }
  /// Those below it, then those above.
  std::span<const uint32_t> neighbours(uint32_t vertex) const {
    return {targets_.get() + offsets_[vertex], degree(vertex)};
  }
  std::span<const uint32_t> below(uint32_t vertex) const {
    return neighbours(vertex).first(middles_[vertex] - offsets_[vertex]);
  }
  std::span<const uint32_t> above(uint32_t vertex) const {
    return neighbours(vertex).subspan(middles_[vertex] - offsets_[vertex]);
  }
  /// Whether no edge between two of its vertices was left out for its kind.
  bool is_induced() const { return is_induced_; }

 private:
  std::vector<uint32_t> offsets_;
  std::vector<uint32_t> middles_;
  std::unique_ptr<uint32_t[]> targets_;  // NOLINT(*-c-arrays): written once, by many threads
  bool is_induced_ = true;
};

}  // namespace graphsieve
