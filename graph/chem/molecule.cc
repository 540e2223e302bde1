#include "graph/chem/molecule.h"

#include <GraphMol/Depictor/RDDepictor.h>
#include <GraphMol/FileParsers/FileParsers.h>
#include <GraphMol/RWMol.h>
#include <GraphMol/SmilesParse/SmilesWrite.h>

#include <array>
#include <map>
#include <unordered_map>

#include "graph/chem/rdkit_parse.h"
#include "graph/chem/vocabulary.h"
#include "graph/hash.h"
#include "graph/orientation.h"

namespace graphsieve {
namespace chem {
namespace {

using RDKit::Atom;
using RDKit::Bond;

constexpr int kNoParity = -1;
constexpr size_t kMostCachedTags = 1 << 16;

constexpr std::array kAtomKeys{
    kAromatic, kUnsaturated, kCharge,  kIsotope,       kRadicals, kHydrogens,    kImplicitHydrogens,
    kDegree,   kTotalDegree, kValence, kHybridization, kRings,    kSmallestRing, kRingBonds};

// The values of kAtomKeys, then the atomic number and the parity.
using AtomFacts = std::array<int, kAtomKeys.size() + 2>;

struct FactsHash {
  size_t operator()(const AtomFacts& facts) const {
    uint64_t hash = 0;
    for (const int fact : facts) hash = hash * 31 + fact;
    return mix(hash);
  }
};

// RDKit's tag speaks of the neighbours in the order of their bonds; ours, in order of position.
int parity_of(const Atom& atom) {
  const bool is_clockwise = atom.getChiralTag() == Atom::CHI_TETRAHEDRAL_CW;
  if (!is_clockwise && atom.getChiralTag() != Atom::CHI_TETRAHEDRAL_CCW) return kNoParity;
  std::vector<uint32_t> neighbours;
  for (const Bond* bond : atom.getOwningMol().atomBonds(&atom)) {
    neighbours.push_back(bond->getOtherAtomIdx(atom.getIdx()));
  }
  return is_clockwise != is_odd_order(neighbours) ? 1 : 0;
}

int parity_of(const Bond& bond) {
  if (bond.getBondType() == Bond::DATIVE)
    return bond.getBeginAtomIdx() < bond.getEndAtomIdx() ? 1 : 0;
  if (bond.getBondType() != Bond::DOUBLE || bond.getStereo() <= Bond::STEREOANY ||
      bond.getStereoAtoms().size() != 2) {
    return kNoParity;
  }
  const auto is_lowest = [&](const Atom* end, unsigned reference) {
    for (const Atom* next : bond.getOwningMol().atomNeighbors(end)) {
      if (next != bond.getOtherAtom(end) && next->getIdx() < reference) return false;
    }
    return true;
  };
  const bool is_cis = bond.getStereo() == Bond::STEREOZ || bond.getStereo() == Bond::STEREOCIS;
  const bool is_turned = is_lowest(bond.getBeginAtom(), bond.getStereoAtoms()[0]) !=
                         is_lowest(bond.getEndAtom(), bond.getStereoAtoms()[1]);
  return is_cis != is_turned ? 1 : 0;
}

AtomFacts facts_of(const Atom& atom) {
  const RDKit::ROMol& molecule = atom.getOwningMol();
  const RDKit::RingInfo& rings = *molecule.getRingInfo();
  unsigned ring_bonds = 0;
  for (const Bond* bond : molecule.atomBonds(&atom)) {
    ring_bonds += rings.numBondRings(bond->getIdx()) != 0 ? 1 : 0;
  }
  const auto all = [](auto... facts) { return AtomFacts{static_cast<int>(facts)...}; };
  return all(atom.getIsAromatic(), atom.getTotalDegree() < atom.getTotalValence(),
             atom.getFormalCharge(), atom.getIsotope(), atom.getNumRadicalElectrons(),
             atom.getTotalNumHs(true), atom.getTotalNumHs(false), atom.getDegree(),
             atom.getTotalDegree(), atom.getTotalValence(), atom.getHybridization(),
             rings.numAtomRings(atom.getIdx()), rings.minAtomRingSize(atom.getIdx()), ring_bonds,
             atom.getAtomicNum(), parity_of(atom));
}

Tag tag_with_parity(const std::string& label, Attributes attributes, int parity) {
  const Attribute known{kParity, int64_t{parity}};
  if (parity != kNoParity) attributes.push_back(known);
  return Tag(label, std::move(attributes));
}

Graph graph_of(const RDKit::RWMol& molecule) {
  GraphBuilder builder;
  for (const Atom* atom : molecule.atoms()) builder.add_vertex(tag_of(*atom));
  for (const Bond* bond : molecule.bonds()) {
    builder.add_edge(bond->getBeginAtomIdx(), bond->getEndAtomIdx(), tag_of(*bond));
  }
  return builder.finish();
}

}  // namespace

std::string bond_label(int type) {
  static const std::map<int, std::string> kLabels{
      {Bond::UNSPECIFIED, std::string(kUnspecifiedBond)},
      {Bond::SINGLE, "single"},
      {Bond::DOUBLE, "double"},
      {Bond::TRIPLE, "triple"},
      {Bond::QUADRUPLE, "quadruple"},
      {Bond::AROMATIC, "aromatic"},
      {Bond::DATIVE, "dative"},
      {Bond::HYDROGEN, "hydrogen"},
      {Bond::ZERO, "zero"}};
  const auto found = kLabels.find(type);
  return found != kLabels.end() ? found->second : "type" + std::to_string(type);
}

// A collection has few sorts of atom, and making a tag takes longer than perceiving one.
Tag tag_of(const Atom& atom) {
  thread_local std::unordered_map<AtomFacts, Tag, FactsHash> known;
  const AtomFacts facts = facts_of(atom);
  if (const auto found = known.find(facts); found != known.end()) return found->second;
  Attributes attributes(kAtomKeys.size());
  for (size_t i = 0; i < kAtomKeys.size(); ++i) {
    attributes[i].key = kAtomKeys[i];
    attributes[i].value = i < 2 ? Value(facts[i] != 0) : Value(int64_t{facts[i]});
  }
  if (known.size() == kMostCachedTags) known.clear();
  const std::string symbol =
      RDKit::PeriodicTable::getTable()->getElementSymbol(atom.getAtomicNum());
  return known[facts] = tag_with_parity(symbol, std::move(attributes), facts.back());
}

Tag tag_of(const Bond& bond) {
  thread_local std::map<std::tuple<int, bool, int>, Tag> known;
  const bool is_in_ring = bond.getOwningMol().getRingInfo()->numBondRings(bond.getIdx()) != 0;
  const int parity = parity_of(bond);
  const auto [entry, is_new] = known.try_emplace({bond.getBondType(), is_in_ring, parity});
  if (is_new) {
    entry->second = tag_with_parity(bond_label(bond.getBondType()), {{kRing, is_in_ring}}, parity);
  }
  return entry->second;
}

}  // namespace chem

Graph parse_molecule(const SourceText& source) {
  Graph graph;
  chem::with_rdkit(source.format, [&] {
    const chem::Molecule molecule = chem::read_molecule(source);
    graph = chem::graph_of(*molecule);
    graph.source = {source.format, source.text, {}};
    if (source.format == SourceText::Format::molfile) {
      graph.source.smiles = RDKit::MolToSmiles(*molecule);
    }
  });
  return graph;
}

bool reads_as_smiles(std::string_view text) {
  return chem::is_well_formed(SourceText::Format::smiles, text);
}

bool reads_as_smarts(std::string_view text) {
  return chem::is_well_formed(SourceText::Format::smarts, text);
}

std::string molfile_of(const std::string& smiles, const std::string& title) {
  std::string text;
  chem::with_rdkit(SourceText::Format::smiles, [&] {
    const chem::Molecule molecule = chem::read_molecule({SourceText::Format::smiles, smiles, {}});
    molecule->setProp(RDKit::common_properties::_Name, title);
    RDDepict::compute2DCoords(*molecule);
    text = RDKit::MolToMolBlock(*molecule);
  });
  return text;
}

}  // namespace graphsieve
