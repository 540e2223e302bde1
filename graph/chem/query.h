#pragma once

#include "graph/pattern.h"

namespace graphsieve {

struct QueryOptions {
  Meaning meaning = Meaning::subgraph;
  /// Honour tetrahedral centres and double bonds.
  bool stereo = false;
};

/// The pattern that a SMILES, SMARTS or molfile stands for, over molecules as parse_molecule()
/// gives them. Refuses invalid text, and says why. Safe to call from many threads.
Pattern parse_query(const SourceText& source, const QueryOptions& options);

}  // namespace graphsieve
