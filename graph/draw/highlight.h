#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/pattern.h"

namespace graphsieve {

/// The part of a graph that a picture marks, by positions.
struct Highlight {
  std::vector<uint32_t> vertices;
  /// A word to show at each of `vertices`, or none at all.
  std::vector<std::string> notes;
  std::vector<uint32_t> edges;
};

/// What a mapping covers: its images, and for each pattern edge a matching edge of its own. A
/// pattern vertex whose image is kNone is left out, and must have no edge. Nothing if the graph
/// lacks one of those vertices or edges.
std::optional<Highlight> highlight_of(const Pattern& pattern, std::span<const uint32_t> mapping,
                                      const Graph& graph, bool directed);

}  // namespace graphsieve
