#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "graph/interrupt.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// What a graph offers a pattern, as logarithms to base 2.
struct Expectations {
  /// By pattern vertex: how many images it may have, which is at least one.
  std::vector<float> log_images;
  /// By pattern edge kind: the share of all ordered pairs that it allows.
  std::vector<float> log_densities;
};

inline float log_density(uint64_t arcs, uint32_t vertices) {
  return std::log2(static_cast<float>(arcs + 1)) - 2 * std::log2(static_cast<float>(vertices));
}

/// An order of the pattern's vertices under which few partial mappings are to be expected, if the
/// graph's arcs lay at random.
std::vector<uint32_t> cheapest_order(const SimpleGraph& shape, const Expectations& expected,
                                     Interrupt& interrupt);

}  // namespace graphsieve
