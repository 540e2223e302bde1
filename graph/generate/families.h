#pragma once

// The families of Foggia, Sansone and Vento, "A Database of Graphs for Isomorphism and Sub-Graph
// Isomorphism Benchmarking" (2001), and regular graphs. All are unlabelled, with no loop and no
// parallel edge. Each refuses numbers that describe no graph, or one that is too large.

#include <cstdint>
#include <span>

#include "graph/generate/dice.h"
#include "graph/graph.h"

namespace graphsieve {

/// The most vertices, and the most edges, of a generated graph.
inline constexpr uint64_t kMostGenerated = 20'000'000;

/// Has `density` of all possible edges, and as many more as it takes to be connected.
Graph random_connected_graph(uint64_t vertices, double density, bool directed, Dice& dice);

/// A lattice whose edges point up each axis, with `extra` random edges for each vertex.
Graph mesh_graph(std::span<const uint64_t> sides, double extra, bool directed, Dice& dice);

/// Random edges until no two vertices with fewer than `valence` can be joined. Then the share
/// `moved` of the edges goes anywhere, so that only the mean valence is bounded.
Graph bounded_valence_graph(uint64_t vertices, uint64_t valence, double moved, Dice& dice);

/// Every vertex has `degree` neighbours. It need not be connected.
Graph regular_graph(uint64_t vertices, uint64_t degree, Dice& dice);

/// Labels a graph at random with the numbers below each count; a count of 0 gives no labels.
Graph labelled_at_random(const Graph& graph, uint64_t vertex_labels, uint64_t edge_labels,
                         Dice& dice);

}  // namespace graphsieve
