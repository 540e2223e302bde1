#pragma once

// Safe to call from many threads.

#include <string>
#include <string_view>

#include "graph/graph.h"

namespace graphsieve {

/// The molecule as RDKit perceives it, in the terms of vocabulary.h, with hydrogens implicit and
/// with `source` as its source. Refuses text that is no molecule, and says why.
Graph parse_molecule(const SourceText& source);

/// Whether the text is well formed. Valences and aromaticity are not checked.
bool reads_as_smiles(std::string_view text);
bool reads_as_smarts(std::string_view text);

/// A connection table with computed coordinates, up to and including its `M  END` line.
std::string molfile_of(const std::string& smiles, const std::string& title);

}  // namespace graphsieve
