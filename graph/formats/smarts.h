#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// A query a line: `SMARTS name`. The SMARTS becomes the graph's source, unparsed.
extern const Format kSmartsFormat;

}  // namespace graphsieve
