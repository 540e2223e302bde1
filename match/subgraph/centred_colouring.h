#pragma once

#include <cstdint>
#include <vector>

#include "graph/interrupt.h"
#include "graph/simple_graph.h"

namespace graphsieve {

struct CentredColouring {
  /// By vertex, each below `count`.
  std::vector<uint32_t> colours;
  uint32_t count = 0;
  /// The augmentations that it took.
  uint32_t rounds = 0;
};

/// A p-centred colouring: a connected subgraph with fewer than p colours has one of them just once.
/// Refuses a graph that needs more than `max_colours`, or too large an augmentation.
CentredColouring centred_colouring(const SimpleGraph& graph, uint32_t p, uint32_t max_colours,
                                   Interrupt& interrupt);

}  // namespace graphsieve
