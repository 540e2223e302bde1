#pragma once

#include <cstdint>
#include <vector>

#include "graph/draw/highlight.h"

namespace graphsieve {

/// Some vertices of a graph and some edges among them, by positions.
struct Excerpt {
  std::vector<uint32_t> vertices;
  std::vector<uint32_t> edges;
};

/// As much as one picture can show: a small graph whole, and of a large one the highlight and its
/// surroundings. It has every edge among its vertices, unless the highlight alone is too dense.
/// Takes a few passes over the edges.
Excerpt excerpt_around(const Highlight& highlight, const Graph& graph);

}  // namespace graphsieve
