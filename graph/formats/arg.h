#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// The binary files of the MIVIA ARG database, without and with labels; see
/// docs/formats-research.md.
extern const Format kArgFormat;
extern const Format kLabelledArgFormat;

}  // namespace graphsieve
