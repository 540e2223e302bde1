#pragma once

#include <string>

#include "graph/draw/excerpt.h"

namespace graphsieve {

/// An SVG document of the excerpt. What is highlighted has the class `match`.
/// Safe to call from many threads.
std::string graphviz_svg(const Graph& graph, bool directed, const Excerpt& excerpt,
                         const Highlight& highlight);

}  // namespace graphsieve
