#include "graph/chem/query.h"

#include <GraphMol/MolOps.h>
#include <GraphMol/QueryBond.h>
#include <GraphMol/RWMol.h>
#include <GraphMol/SanitException.h>

#include <algorithm>

#include "graph/chem/query_tree.h"
#include "graph/chem/rdkit_parse.h"
#include "graph/chem/vocabulary.h"
#include "graph/error.h"

namespace graphsieve {
namespace chem {
namespace {

using RDKit::Atom;
using RDKit::Bond;
using Test = Predicate::Test;

Predicate both(Predicate a, Predicate b) {
  return Predicate::combine(Test::all_of, {std::move(a), std::move(b)});
}
Predicate negation(Predicate a) { return Predicate::combine(Test::none_of, {std::move(a)}); }
Predicate has_parity() { return Predicate::attribute(Test::greater, kParity, int64_t{-1}); }

class Translation {
 public:
  Translation(const RDKit::ROMol& molecule, const QueryOptions& options)
      : molecule_(molecule), options_(options) {}

  Pattern take() {
    for (const Atom* atom : molecule_.atoms()) {
      pattern_.vertex_predicates.push_back(pattern_.number_of(predicate_of(*atom)));
    }
    for (const Bond* bond : molecule_.bonds()) {
      pattern_.edges.push_back({bond->getBeginAtomIdx(), bond->getEndAtomIdx(),
                                pattern_.number_of(predicate_of(*bond))});
    }
    return std::move(pattern_);
  }

 private:
  // For the same molecule, what the query leaves open must be open in its image too.
  bool wants_no_further_stereo(bool has_query) const {
    return options_.stereo && options_.meaning == Meaning::exact && !has_query;
  }

  Predicate predicate_of(const Atom& atom) {
    const auto translate = [&](const RDKit::ROMol& inner) {
      return Translation(inner, {Meaning::subgraph, options_.stereo}).take();
    };
    Predicate predicate = atom.hasQuery() ? predicate_of_query(atom, pattern_, translate)
                                          : predicate_as_query(tag_of(atom), options_.meaning);
    if (const int hydrogens = written_hydrogens(atom); hydrogens != 0) {
      predicate = both(std::move(predicate),
                       Predicate::attribute(Test::greater, kHydrogens, int64_t{hydrogens - 1}));
    }
    const bool is_clockwise = atom.getChiralTag() == Atom::CHI_TETRAHEDRAL_CW;
    if (options_.stereo && (is_clockwise || atom.getChiralTag() == Atom::CHI_TETRAHEDRAL_CCW)) {
      Orientation centre{Orientation::Kind::centre, {atom.getIdx()}, is_clockwise};
      for (const Bond* bond : molecule_.atomBonds(&atom)) {
        centre.vertices.push_back(bond->getOtherAtomIdx(atom.getIdx()));
      }
      // With fewer than three neighbours, either hand fits.
      if (atom.getDegree() >= 3) pattern_.orientations.push_back(std::move(centre));
      return both(std::move(predicate), has_parity());
    }
    if (!wants_no_further_stereo(atom.hasQuery() || atom.getAtomicNum() == 0)) return predicate;
    return both(std::move(predicate), negation(has_parity()));
  }

  Predicate predicate_of(const Bond& bond) {
    Predicate predicate = bond.hasQuery() ? predicate_of_query(bond)
                                          : predicate_as_query(tag_of(bond), options_.meaning);
    const uint32_t begin = bond.getBeginAtomIdx();
    const uint32_t end = bond.getEndAtomIdx();
    if (bond.getBondType() == Bond::DATIVE) {
      pattern_.orientations.push_back({Orientation::Kind::arrow, {begin, end}, true});
    }
    if (!options_.stereo || bond.getBondType() != Bond::DOUBLE) return predicate;
    if (bond.getStereo() <= Bond::STEREOANY) {
      if (!wants_no_further_stereo(bond.hasQuery())) return predicate;
      return both(std::move(predicate), negation(has_parity()));
    }
    if (const auto& sides = bond.getStereoAtoms(); sides.size() == 2) {
      pattern_.orientations.push_back(
          {Orientation::Kind::sides,
           {begin, end, static_cast<uint32_t>(sides[0]), static_cast<uint32_t>(sides[1])},
           bond.getStereo() == Bond::STEREOZ || bond.getStereo() == Bond::STEREOCIS});
    }
    const Predicate is_double = Predicate::has_label(bond_label(Bond::DOUBLE));
    return both(std::move(predicate), negation(both(is_double, negation(has_parity()))));
  }

  const RDKit::ROMol& molecule_;
  QueryOptions options_;
  Pattern pattern_;
};

bool is_plain_double(const Bond* bond) {
  return bond->getBondType() == Bond::DOUBLE &&
         (!bond->hasQuery() ||
          (bond->getQuery()->getDescription() == "BondOrder" && !bond->getQuery()->getNegation()));
}

// Whether one of the SMARTS's double bonds would be aromatic in the molecule that it spells.
bool has_kekule_ring(const RDKit::RWMol& smarts) {
  RDKit::MolOps::fastFindRings(smarts);
  std::vector<unsigned> suspects;
  for (const Bond* bond : smarts.bonds()) {
    const bool is_in_ring = smarts.getRingInfo()->numBondRings(bond->getIdx()) != 0;
    if (is_in_ring && is_plain_double(bond)) suspects.push_back(bond->getIdx());
  }
  if (suspects.empty()) return false;
  RDKit::RWMol spelled;
  for (const Atom* atom : smarts.atoms()) {
    Atom plain(atom->getAtomicNum() == 0 ? 6 : atom->getAtomicNum());
    plain.setFormalCharge(atom->getFormalCharge());
    spelled.addAtom(&plain);
  }
  for (const Bond* bond : smarts.bonds()) {
    spelled.addBond(bond->getBeginAtomIdx(), bond->getEndAtomIdx(),
                    is_plain_double(bond) ? Bond::DOUBLE : Bond::SINGLE);
  }
  try {
    RDKit::MolOps::sanitizeMol(spelled);
  } catch (const std::exception&) {
    return false;
  }
  return std::ranges::any_of(
      suspects, [&](unsigned bond) { return spelled.getBondWithIdx(bond)->getIsAromatic(); });
}

Pattern pattern_of_smarts(const std::string& text, const QueryOptions& options) {
  const Molecule smarts = read_smarts(text);
  Pattern pattern = Translation(*smarts, options).take();
  if (text.find('=') != std::string::npos && has_kekule_ring(*smarts)) {
    pattern.hints.emplace_back(
        "this SMARTS has a ring in Kekulé form, which cannot hit aromatic rings; write it with "
        "aromatic atoms (c1ccccc1), or give it as SMILES");
  }
  return pattern;
}

bool has_plain_hydrogen_atom(const RDKit::ROMol& molecule) {
  for (const Atom* atom : molecule.atoms()) {
    if (atom->getAtomicNum() == 1 && atom->getIsotope() == 0 && atom->getFormalCharge() == 0) {
      return true;
    }
  }
  return false;
}

// The same imine has its hydrogen as an atom where its stereo is given, and else as a count.
Pattern exact_pattern_of(const SourceText& source, const QueryOptions& options) {
  const Molecule molecule = read_query_molecule(source, options.stereo);
  if (!has_implicit_imine_hydrogen(*molecule)) return Translation(*molecule, options).take();
  if (has_plain_hydrogen_atom(*molecule)) {
    return Translation(*read_query_molecule(source, true), options).take();
  }
  Pattern pattern = Translation(*molecule, options).take();
  const auto is = [](const char* key, int64_t value) {
    return Predicate::attribute(Test::equal, key, value);
  };
  pattern.overlooked =
      Predicate::combine(Test::all_of, {Predicate::has_label("H"), is(kIsotope, 0), is(kCharge, 0),
                                        is(kDegree, 1), is(kHydrogens, 0)});
  return pattern;
}

Pattern pattern_of_molecule(const SourceText& source, const QueryOptions& options) {
  try {
    if (options.meaning == Meaning::exact) return exact_pattern_of(source, options);
    return Translation(*read_query_molecule(source, options.stereo), options).take();
  } catch (const RDKit::MolSanitizeException& error) {
    std::string cause = error.what();
    cause.resize(cause.find_last_not_of(" \n") + 1);
    refuse("the query is no valid molecule: {} (SMARTS can ask for a fragment of one)", cause);
  }
}

}  // namespace
}  // namespace chem

Pattern parse_query(const SourceText& source, const QueryOptions& options) {
  Pattern pattern;
  chem::with_rdkit(source.format, [&] {
    pattern = source.format == SourceText::Format::smarts
                  ? chem::pattern_of_smarts(source.text, options)
                  : chem::pattern_of_molecule(source, options);
  });
  return pattern;
}

}  // namespace graphsieve
