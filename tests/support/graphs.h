#pragma once

#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.h"
#include "graph/pattern.h"

namespace graphsieve::testing {

using Random = std::mt19937_64;

/// From `least` to `most`, both included.
inline uint32_t between(Random& random, uint32_t least, uint32_t most) {
  return least + static_cast<uint32_t>(random() % (most - least + 1));
}
inline bool chance(Random& random, double probability) {
  return static_cast<double>(random() % 10000) < probability * 10000;
}

/// Words such as `a` (a vertex), `a:C` (with a label), `a-b` or `a>b` (an edge) and `a-b:red`.
/// Vertices are numbered in order of first mention.
Graph graph_of(std::string_view sketch);
/// The reverse, for failure messages.
std::string sketch_of(const Graph& graph);

/// Reads every graph of a file, whose format is detected. Throws at a bad record.
std::vector<Graph> read_graphs(const std::string& path, bool directed = false);

/// What random graphs look like. The chances of labels, attributes, loops and parallel edges.
struct Style {
  bool directed = false;
  /// Edges for each vertex.
  double density = 1.2;
  uint32_t vertex_labels = 0;
  uint32_t edge_labels = 0;
  double unlabelled = 0;
  double attributes = 0;
  double loops = 0;
  double parallels = 0;
};

/// Each trait is present in some styles and absent in others.
Style random_style(Random& random);
Graph random_graph(Random& random, const Style& style, uint32_t vertices);
/// Some of the graph's vertices, shuffled, with each edge among them kept by chance `edge_share`.
/// The vertices tend to be adjacent, but need not be.
Graph random_part(Random& random, const Graph& graph, uint32_t vertices, double edge_share);
/// The graph as a pattern, now and then with wildcards, alternatives, negations and comparisons.
Pattern loosened(Random& random, const Graph& graph);

/// A connected graph with the elements, valences and rings of a small organic molecule.
Graph molecule_like(Random& random, uint32_t atoms);
/// A connected part of the graph with `edges` edges, or fewer if it has no more.
Graph connected_part(Random& random, const Graph& graph, uint32_t edges);

Graph clique(uint32_t vertices);

}  // namespace graphsieve::testing
