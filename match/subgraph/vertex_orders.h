#pragma once

// The orders of Ramovš, "Problem izomorfnega podgrafa" (2013), section 3.5. Among equal degrees the
// lower position comes first, and each piece of a pattern starts at its highest degree.

#include <cstdint>
#include <vector>

#include "graph/interrupt.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// Highest degree first.
std::vector<uint32_t> degree_order(const SimpleGraph& shape, Interrupt& interrupt);
/// By distance from the start, and at one distance by degree.
std::vector<uint32_t> breadth_first_order(const SimpleGraph& shape, Interrupt& interrupt);
/// Always the highest degree among the neighbours of the vertices before.
std::vector<uint32_t> best_first_order(const SimpleGraph& shape, Interrupt& interrupt);

}  // namespace graphsieve
