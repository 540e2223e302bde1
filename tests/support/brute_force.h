#pragma once

// The judge of every matcher. It follows the definitions on the graphs as given, and shares no
// code with kinds, the index or any search.

#include <cstdint>
#include <set>
#include <utility>
#include <vector>

#include "graph/pattern.h"

namespace graphsieve::testing {

using Images = std::vector<uint32_t>;

bool satisfies(const Tag& tag, const Predicate& predicate);

/// Every mapping, in ascending order.
std::vector<Images> brute_force(const Pattern& pattern, const Graph& graph, bool directed,
                                Meaning meaning);

/// The vertices, and the edges by position, that a mapping covers.
using Cover = std::pair<std::set<uint32_t>, std::set<uint32_t>>;
Cover cover_of(const Images& mapping, const Pattern& pattern, const Graph& graph, bool directed);

}  // namespace graphsieve::testing
