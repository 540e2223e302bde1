#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// The `.grf` text of MIVIA's VF solvers; see docs/formats-research.md.
extern const Format kVfFormat;

}  // namespace graphsieve
