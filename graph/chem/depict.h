#pragma once

#include <string>

#include "graph/draw/highlight.h"

namespace graphsieve {

/// An SVG document of the molecule, whose atoms and bonds are numbered as by parse_molecule(). Its
/// letters are outlines. Refuses a molecule that RDKit cannot draw. Safe to call from many threads.
std::string depict(const SourceText& source, const Highlight& highlight);

}  // namespace graphsieve
