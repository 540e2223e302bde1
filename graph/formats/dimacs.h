#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// The files of the DIMACS challenges; see docs/formats-research.md.
extern const Format kDimacsFormat;

}  // namespace graphsieve
