#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// McKay's formats, a graph a line. Each line shows which it is in, so the three read alike.
extern const Format kGraph6Format;
extern const Format kSparse6Format;
extern const Format kDigraph6Format;

}  // namespace graphsieve
