#include "server/common_smarts.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace graphsieve {
namespace {

// In SMARTS a bare symbol also says "not aromatic", so atoms go by number. Each symbol has three
// columns here.
constexpr std::string_view kElements =
    "*  H  He Li Be B  C  N  O  F  Ne Na Mg Al Si P  S  Cl Ar K  Ca Sc Ti V  Cr Mn Fe Co Ni Cu "
    "Zn Ga Ge As Se Br Kr Rb Sr Y  Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I  Xe Cs Ba La Ce Pr "
    "Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W  Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac "
    "Th Pa U  Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og ";

std::string atom_text(const Tag& tag) {
  if (!tag.label()) return "*";
  const size_t column = kElements.find(fmt::format("{:3}", *tag.label()));
  return column == std::string_view::npos ? "*" : fmt::format("[#{}]", column / 3);
}

std::string bond_text(const Tag& tag, bool tells_rings) {
  static const std::map<std::string_view, std::string> kSymbols{
      {"single", "-"}, {"double", "="}, {"triple", "#"}, {"aromatic", ":"}};
  const auto known = kSymbols.find(tag.label().value_or(""));
  std::string text = known == kSymbols.end() ? "~" : known->second;
  if (!tells_rings) return text;
  return text + (std::ranges::count(tag.attributes(), Attribute{"ring", true}) != 0 ? ";@" : ";!@");
}

// Walks depth first twice: to find the bonds that close rings, and to write.
class SmartsWriter {
 public:
  SmartsWriter(const Graph& molecule, const CommonSubgraph& common, bool tells_rings)
      : molecule_(molecule), tells_rings_(tells_rings), atoms_(molecule.vertex_count()) {
    for (const uint32_t bond : common.edges) {
      atoms_[molecule.edges[bond].source].bonds.push_back(bond);
      atoms_[molecule.edges[bond].target].bonds.push_back(bond);
    }
    for (const VertexPair pair : common.pairs) {
      if (atoms_[pair.query].is_seen) continue;
      if (!text_.empty()) text_ += '.';
      explore(pair.query, kNone);
      write(pair.query);
    }
  }

  const std::string& text() const { return text_; }

 private:
  struct Atom {
    std::vector<uint32_t> bonds;
    /// The bond that the walk came by.
    uint32_t entry = kNone;
    bool is_seen = false;
  };

  uint32_t across(uint32_t bond, uint32_t atom) const {
    return molecule_.edges[bond].source ^ molecule_.edges[bond].target ^ atom;
  }
  std::string text_of(uint32_t bond) const {
    return bond_text(molecule_.tags[molecule_.edges[bond].tag], tells_rings_);
  }

  void explore(uint32_t atom, uint32_t entry) {
    atoms_[atom].is_seen = true;
    atoms_[atom].entry = entry;
    for (const uint32_t bond : atoms_[atom].bonds) {
      if (!atoms_[across(bond, atom)].is_seen) explore(across(bond, atom), bond);
    }
  }

  void write(uint32_t atom) {
    text_ += atom_text(molecule_.vertex_tag(atom));
    std::vector<uint32_t> branches;
    for (const uint32_t bond : atoms_[atom].bonds) {
      if (atoms_[across(bond, atom)].entry == bond) {
        branches.push_back(bond);
      } else if (bond != atoms_[atom].entry) {
        write_ring_bond(bond);
      }
    }
    for (const uint32_t bond : branches) {
      const bool is_last = bond == branches.back();
      text_ += (is_last ? "" : "(") + text_of(bond);
      write(across(bond, atom));
      if (!is_last) text_ += ')';
    }
  }

  void write_ring_bond(uint32_t bond) {
    auto slot = std::ranges::find(open_rings_, bond);
    if (slot != open_rings_.end()) {
      *slot = kNone;
      text_ += text_of(bond);
    } else {
      open_rings_.push_back(kNone);
      slot = std::ranges::find(open_rings_, kNone);
      *slot = bond;
    }
    const auto number = slot - open_rings_.begin() + 1;
    text_ += number < 10    ? std::to_string(number)
             : number < 100 ? fmt::format("%{}", number)
                            : fmt::format("%({})", number);
  }

  const Graph& molecule_;
  const bool tells_rings_;
  std::vector<Atom> atoms_;
  /// By ring number less 1: the bond that has it, or kNone.
  std::vector<uint32_t> open_rings_;
  std::string text_;
};

}  // namespace

std::string smarts_of(const Graph& molecule, const CommonSubgraph& common, bool tells_rings) {
  return SmartsWriter(molecule, common, tells_rings).text();
}

}  // namespace graphsieve
