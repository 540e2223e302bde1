#pragma once

#include "graph/pattern.h"

namespace graphsieve {

/// What a search leaves out of account, so as to compare structure alone.
struct IgnoredLabels {
  bool of_vertices = false;
  bool of_edges = false;

  bool any() const { return of_vertices || of_edges; }
};

/// The pattern without any test of those vertices or edges, be it of a label or an attribute.
Pattern without_labels(Pattern pattern, IgnoredLabels ignored);

}  // namespace graphsieve
