#pragma once

#include <string>

#include "graph/draw/highlight.h"

namespace graphsieve {

struct Picture {
  /// SVG elements, without ids, so that many pictures can share a document.
  std::string elements;
  double width = 0;
  double height = 0;
  /// What it leaves out, in words. Empty if it shows the whole graph.
  std::string remark;
};

/// Draws a molecule, as parse_molecule() gives it, by RDKit and any other graph by Graphviz. Of a
/// large one it draws the highlight and its surroundings. Safe to call from many threads.
Picture picture_of(const Graph& graph, bool directed, const Highlight& highlight);

}  // namespace graphsieve
