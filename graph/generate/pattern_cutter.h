#pragma once

#include <cstdint>
#include <vector>

#include "graph/generate/dice.h"
#include "graph/graph.h"

namespace graphsieve {

/// How much to cut: some vertices with all the edges among them, or some edges with their ends.
struct CutSize {
  enum class Unit : uint8_t { vertices, edges };
  Unit unit = Unit::vertices;
  /// From 1.
  uint64_t amount = 1;
};

/// Cuts connected patterns of one size out of a graph, by spreading along random edges.
class PatternCutter {
 public:
  PatternCutter(Graph graph, CutSize size);

  /// Whether some piece of the graph is large enough.
  bool can_cut() const { return !starts_.empty(); }
  /// Only if can_cut(). The vertices are shuffled, and keep their tags but not their names.
  Graph cut(Dice& dice) const;

 private:
  void find_starts();

  Graph graph_;
  CutSize size_;
  // By vertex: the positions of its edges, a loop once.
  std::vector<std::vector<uint32_t>> incident_;
  std::vector<uint32_t> starts_;
};

}  // namespace graphsieve
