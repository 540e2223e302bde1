#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/interrupt.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// The order of Subsea's traverse history. It begins with `start`, which is empty or the two ends
/// of an edge. Each piece that this does not reach begins at its highest degree.
std::vector<uint32_t> traverse_history(const SimpleGraph& shape, std::span<const uint32_t> start,
                                       Interrupt& interrupt);

}  // namespace graphsieve
