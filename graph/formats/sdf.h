#pragma once

#include <set>
#include <string>

#include "graph/formats/format.h"

namespace graphsieve {

/// SD files and molfiles, V2000 and V3000. A record is kept whole, as the graph's source.
extern const Format kSdfFormat;

/// Appends a molecule as an SD record: the one that it came as, or else one made from its SMILES.
void write_sdf(const Graph& molecule, std::string& out);
/// Adds what that record does not keep.
void add_sdf_losses(const Graph& molecule, std::set<std::string>& losses);

}  // namespace graphsieve
