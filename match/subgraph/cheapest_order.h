#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/dense_model.h"

namespace graphsieve {

/// An order of the pattern's vertices under which few partial mappings are to be expected, if the
/// graph's arcs lay at random. No domain may be empty.
std::vector<uint32_t> cheapest_order(const DenseModel& model, Interrupt& interrupt);

}  // namespace graphsieve
