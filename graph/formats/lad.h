#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// The text of Solnon's LAD solver and benchmarks; see docs/formats-research.md.
extern const Format kLadFormat;

}  // namespace graphsieve
