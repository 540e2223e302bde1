#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// Lines like `0-[1,2]`, as in Rapavá's thesis; see docs/formats-research.md.
extern const Format kAdjacencyFormat;

}  // namespace graphsieve
