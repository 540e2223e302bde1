#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// One graph, an edge a row: SNAP's files, CSV and TSV. See docs/formats-graphs.md.
extern const Format kEdgeListFormat;

/// A weaker test than the format's own, for a file that no format recognises.
bool could_be_edge_list(const FileSample& sample);

}  // namespace graphsieve
