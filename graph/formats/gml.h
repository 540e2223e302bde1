#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// Himsolt's Graph Modelling Language; see docs/formats-graphs.md.
extern const Format kGmlFormat;

}  // namespace graphsieve
