#pragma once

#include "graph/formats/format.h"

namespace graphsieve {

/// A molecule a line: `SMILES name` files, and CSV or TSV with a column of SMILES.
/// The SMILES becomes the graph's source, unparsed.
extern const Format kSmilesFormat;

}  // namespace graphsieve
