#pragma once

#include <optional>

#include "match/subgraph/plan.h"

namespace graphsieve {

/// Whether two vertices have one kind and the same arcs to the same neighbours.
bool are_twins(const SimpleGraph& shape, uint32_t a, uint32_t b);

/// Sets `above` in the plan's steps so that, of mappings that differ by an automorphism of `shape`,
/// only the one whose images come first in the plan's order remains. Returns the number of
/// automorphisms. Unless `required`, it soon gives up on a costly pattern and changes nothing.
std::optional<Count> break_symmetry(const SimpleGraph& shape, Plan& plan, bool required,
                                    Interrupt& interrupt);

}  // namespace graphsieve
