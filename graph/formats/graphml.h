#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// See docs/formats-graphs.md. It opens no other file, and refuses one that defines entities.
extern const Format kGraphmlFormat;

}  // namespace graphsieve
