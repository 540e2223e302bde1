#pragma once

// For graph/chem alone: text to RDKit's molecules, with its failures as Error.

#include <functional>
#include <memory>

#include "graph/graph.h"

namespace RDKit {  // NOLINT(readability-identifier-naming)
class Atom;
class Bond;
class ROMol;
class RWMol;
}  // namespace RDKit

namespace graphsieve::chem {

using Molecule = std::unique_ptr<RDKit::RWMol>;

/// Runs RDKit on text in `format`, and refuses the text for whatever RDKit throws.
void with_rdkit(SourceText::Format format, const std::function<void()>& action);

/// A SMILES or molfile: sanitised, with its stereo assigned and its hydrogens made implicit.
Molecule read_molecule(const SourceText& source);

/// As read_molecule(), but each atom remembers the hydrogens that were written as atoms.
/// `keeps_stereo_hydrogens` leaves one as an atom where a double bond's stereo rests on it.
Molecule read_query_molecule(const SourceText& source, bool keeps_stereo_hydrogens);
int written_hydrogens(const RDKit::Atom& atom);

/// Whether a double bond ends in an atom with nothing else but one implicit hydrogen, as in C=NH.
bool has_implicit_imine_hydrogen(const RDKit::ROMol& molecule);

/// With its hydrogens merged into their neighbours.
Molecule read_smarts(const std::string& text);

/// Whether the text passes the parser alone.
bool is_well_formed(SourceText::Format format, std::string_view text);

Tag tag_of(const RDKit::Atom& atom);
Tag tag_of(const RDKit::Bond& bond);
/// The label of bonds with this number in RDKit's BondType.
std::string bond_label(int type);

}  // namespace graphsieve::chem
