#pragma once

#include <compare>
#include <cstdint>
#include <string_view>
#include <vector>

namespace graphsieve {

/// What a common subgraph has most of. One with most vertices is induced in both graphs.
enum class Measure : uint8_t { vertices, edges };

/// What is sought.
struct CommonMeaning {
  Measure measure = Measure::vertices;
  /// Directions aside.
  bool connected = false;
  /// Every ring edge (see LabelledQuery) of the result lies on a cycle of the result. Edges only.
  bool complete_rings = false;
};

/// How it is sought. `automatic` picks between `partition` and `clique`, which tests can force;
/// `clique` holds only where it can. All but `automatic` are for vertices alone.
enum class CommonAlgorithm : uint8_t { automatic, ilyashenko, partition, clique };

constexpr std::string_view name_of(CommonAlgorithm algorithm) {
  return algorithm == CommonAlgorithm::ilyashenko ? "ilyashenko" : "auto";
}

/// A vertex of the query and its image in the other graph.
struct VertexPair {
  uint32_t query = 0;
  uint32_t graph = 0;
  auto operator<=>(const VertexPair&) const = default;
};

struct CommonSubgraph {
  /// In the measure.
  uint32_t size = 0;
  /// No common subgraph is larger. The result is proven when the two are equal.
  uint32_t upper_bound = 0;
  /// Ascending.
  std::vector<VertexPair> pairs;
  /// The positions of the query's edges that it has, ascending.
  std::vector<uint32_t> edges;
};

}  // namespace graphsieve
