#pragma once

#include <memory>

#include "graph/bound_pattern.h"
#include "match/subgraph/matcher.h"

namespace graphsieve {

/// The guards and orientations of a pattern, for one thread. Null for a plain pattern.
/// The arguments must outlive the result.
std::unique_ptr<Conditions> conditions_of(const BoundPattern& pattern, Interrupt& interrupt);

}  // namespace graphsieve
