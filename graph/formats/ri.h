#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// The files of Bonnici and others' RI solver; see docs/formats-research.md. They read alike, and
/// only the extension gives the direction. kRiFormat is for a file that has none of the four.
extern const Format kGfuFormat;
extern const Format kGfdFormat;
extern const Format kGeuFormat;
extern const Format kGedFormat;
extern const Format kRiFormat;

}  // namespace graphsieve
