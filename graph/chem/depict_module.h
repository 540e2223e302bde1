#pragma once

// The one function of the module graphsieve_depict; graph/draw/draw.cmake says why it is one.

#include <string>

#include "graph/chem/rdkit_parse.h"
#include "graph/draw/highlight.h"

extern "C" void graphsieve_depict(RDKit::RWMol& molecule, const graphsieve::Highlight& highlight,
                                  std::string& svg);
