#include "graph/chem/query_tree.h"

#include <GraphMol/QueryAtom.h>
#include <GraphMol/QueryBond.h>
#include <GraphMol/QueryOps.h>

#include <map>

#include "graph/chem/rdkit_parse.h"
#include "graph/chem/vocabulary.h"
#include "graph/error.h"

namespace graphsieve::chem {
namespace {

using Test = Predicate::Test;
template <typename Subject>
using Query = Queries::Query<int, const Subject*, true>;
using AtomQuery = Query<RDKit::Atom>;

// No atom has more neighbours, so a test for more need not be built.
constexpr int kMostNeighbours = 64;

Predicate all_of(std::vector<Predicate> all) {
  return Predicate::combine(Test::all_of, std::move(all));
}
Predicate any_of(std::vector<Predicate> all) {
  return Predicate::combine(Test::any_of, std::move(all));
}
Predicate none_of(std::vector<Predicate> all) {
  return Predicate::combine(Test::none_of, std::move(all));
}
Predicate is(const char* key, Value value) {
  return Predicate::attribute(Test::equal, key, std::move(value));
}

Predicate element(int atomic_number) {
  constexpr int kLastElement = 118;
  if (atomic_number < 0 || atomic_number > kLastElement) return any_of({});
  return Predicate::has_label(RDKit::PeriodicTable::getTable()->getElementSymbol(atomic_number));
}

// The values that a leaf accepts, both ends included.
struct Range {
  int64_t least = INT32_MIN;
  int64_t most = INT32_MAX;
};

// RDKit's comparisons have the query's value on the left, so its "greater" is an upper bound.
template <typename Subject>
Range range_of(const Query<Subject>& leaf) {
  using Pointer = const Subject*;
  if (const auto* range = dynamic_cast<const Queries::RangeQuery<int, Pointer, true>*>(&leaf)) {
    const auto [least_is_open, most_is_open] = range->getEndsOpen();
    return {int64_t{range->getLower()} + (least_is_open ? 1 : 0),
            int64_t{range->getUpper()} - (most_is_open ? 1 : 0)};
  }
  const auto* test = dynamic_cast<const Queries::EqualityQuery<int, Pointer, true>*>(&leaf);
  if (test == nullptr) refuse("the query test {} is not supported", leaf.getDescription());
  const int64_t value = test->getVal();
  if (dynamic_cast<const Queries::GreaterEqualQuery<int, Pointer, true>*>(test))
    return {.most = value};
  if (dynamic_cast<const Queries::GreaterQuery<int, Pointer, true>*>(test))
    return {.most = value - 1};
  if (dynamic_cast<const Queries::LessEqualQuery<int, Pointer, true>*>(test))
    return {.least = value};
  if (dynamic_cast<const Queries::LessQuery<int, Pointer, true>*>(test))
    return {.least = value + 1};
  return {value, value};
}

Predicate within(const char* key, Range range) {
  if (range.least == range.most) return is(key, range.least);
  return all_of({Predicate::attribute(Test::greater, key, range.least - 1),
                 Predicate::attribute(Test::less, key, range.most + 1)});
}

// For a leaf whose value is 1 where `holds` and 0 elsewhere.
Predicate truth_within(Range range, const Predicate& holds) {
  std::vector<Predicate> cases;
  if (range.least <= 1 && range.most >= 1) cases.push_back(holds);
  if (range.least <= 0 && range.most >= 0) cases.push_back(none_of({holds}));
  return cases.size() == 1 ? cases.front() : any_of(std::move(cases));
}

// A range's description is that of the plain test after a prefix.
std::string name_of(const std::string& description) {
  return description.substr(description.find('_') + 1);
}

template <typename Subject, typename Leaf>
Predicate translate_tree(const Query<Subject>& query, const Leaf& leaf) {
  const std::string& description = query.getDescription();
  std::vector<Predicate> operands;
  for (auto child = query.beginChildren(); child != query.endChildren(); ++child) {
    operands.push_back(translate_tree<Subject>(**child, leaf));
  }
  Predicate predicate;
  if (description == "AtomAnd" || description == "BondAnd") {
    predicate = all_of(std::move(operands));
  } else if (description == "AtomOr" || description == "BondOr") {
    predicate = any_of(std::move(operands));
  } else if (description != "AtomNull" && description != "BondNull") {
    predicate = leaf(query);
  }
  return query.getNegation() ? none_of({std::move(predicate)}) : predicate;
}

class AtomLeaves {
 public:
  AtomLeaves(Pattern& owner, const std::function<Pattern(const RDKit::ROMol&)>& translate)
      : owner_(owner), translate_(translate) {}

  Predicate operator()(const AtomQuery& leaf) const {
    if (const auto* recursive = dynamic_cast<const RDKit::RecursiveStructureQuery*>(&leaf)) {
      return owner_.anchor(translate_(*recursive->getQueryMol()));
    }
    static const std::map<std::string, const char*> kNumbers{
        {"AtomFormalCharge", kCharge},
        {"AtomIsotope", kIsotope},
        {"AtomNumRadicalElectrons", kRadicals},
        {"AtomHCount", kHydrogens},
        {"AtomImplicitHCount", kImplicitHydrogens},
        {"AtomExplicitDegree", kDegree},
        {"AtomTotalDegree", kTotalDegree},
        {"AtomTotalValence", kValence},
        {"AtomHybridization", kHybridization},
        {"AtomInNRings", kRings},
        {"AtomMinRingSize", kSmallestRing},
        {"AtomRingBondCount", kRingBonds}};
    const std::string name = name_of(leaf.getDescription());
    const Range range = range_of<RDKit::Atom>(leaf);
    if (name == "AtomInNRings" && range.most < 0) return within(kRings, {.least = 1});
    if (const auto number = kNumbers.find(name); number != kNumbers.end()) {
      return within(number->second, range);
    }
    if (name == "AtomNegativeFormalCharge") return within(kCharge, {-range.most, -range.least});
    if (name == "AtomAtomicNum") return element(static_cast<int>(range.least));
    if (name == "AtomType") {
      const auto type = static_cast<int>(range.least);
      return all_of({element(RDKit::getAtomTypeAtomicNum(type)),
                     is(kAromatic, RDKit::getAtomTypeIsAromatic(type))});
    }
    if (const auto counted = neighbours_counted_by(name)) {
      return name.starts_with("AtomHas") ? truth_within(range, at_least(1, *counted))
                                         : all_of({at_least(range.least, *counted),
                                                   none_of({at_least(range.most + 1, *counted)})});
    }
    return truth_within(range, property_named(name));
  }

 private:
  static Predicate property_named(const std::string& name) {
    if (name == "AtomIsAromatic") return is(kAromatic, true);
    if (name == "AtomIsAliphatic") return is(kAromatic, false);
    if (name == "AtomUnsaturated") return is(kUnsaturated, true);
    if (name == "AtomInRing") return within(kRings, {.least = 1});
    if (name == "AtomHasRingBond") return within(kRingBonds, {.least = 1});
    if (name == "AtomHasImplicitH") return within(kImplicitHydrogens, {.least = 1});
    refuse("the query test {} is not supported", name);
  }

  // Storing these counts would multiply the kinds, so they are asked as small stars.
  static std::optional<Predicate> neighbours_counted_by(const std::string& name) {
    const Predicate hetero = none_of({element(1), element(6)});
    if (name.ends_with("AliphaticHeteroatomNeighbors"))
      return all_of({hetero, is(kAromatic, false)});
    if (name.ends_with("HeteroatomNeighbors")) return hetero;
    if (name == "AtomHeavyAtomDegree") return none_of({element(0), element(1)});
    if (name != "AtomNonHydrogenDegree") return std::nullopt;
    return any_of({none_of({element(1)}), within(kIsotope, {.least = 2})});
  }

  Predicate at_least(int64_t neighbours, const Predicate& counted) const {
    if (neighbours <= 0) return {};
    if (neighbours > kMostNeighbours) return any_of({});
    Pattern star;
    star.predicates = {Predicate(), counted};
    star.vertex_predicates = {0};
    for (uint32_t leaf = 1; leaf <= neighbours; ++leaf) {
      star.vertex_predicates.push_back(1);
      star.edges.push_back({0, leaf, 0});
    }
    return owner_.anchor(std::move(star));
  }

  Pattern& owner_;
  const std::function<Pattern(const RDKit::ROMol&)>& translate_;
};

Predicate bond_leaf(const Query<RDKit::Bond>& leaf) {
  using RDKit::Bond;
  static const std::map<std::string, std::vector<int>> kTypeSets{
      {"SingleOrAromaticBond", {Bond::SINGLE, Bond::AROMATIC}},
      {"DoubleOrAromaticBond", {Bond::DOUBLE, Bond::AROMATIC}},
      {"SingleOrDoubleBond", {Bond::SINGLE, Bond::DOUBLE}},
      {"SingleOrDoubleOrAromaticBond", {Bond::SINGLE, Bond::DOUBLE, Bond::AROMATIC}}};
  const std::string& name = leaf.getDescription();
  const Range range = range_of<Bond>(leaf);
  if (name == "BondOrder") return Predicate::has_label(bond_label(static_cast<int>(range.least)));
  if (name == "BondInRing") return truth_within(range, is(kRing, true));
  const auto types = kTypeSets.find(name);
  if (types == kTypeSets.end()) refuse("the query test {} is not supported", name);
  std::vector<Predicate> labels;
  for (const int type : types->second) labels.push_back(Predicate::has_label(bond_label(type)));
  return truth_within(range, any_of(std::move(labels)));
}

}  // namespace

Predicate predicate_of_query(const RDKit::Atom& atom, Pattern& owner,
                             const std::function<Pattern(const RDKit::ROMol&)>& translate) {
  return translate_tree<RDKit::Atom>(*atom.getQuery(), AtomLeaves(owner, translate));
}

Predicate predicate_of_query(const RDKit::Bond& bond) {
  return translate_tree<RDKit::Bond>(*bond.getQuery(), bond_leaf);
}

}  // namespace graphsieve::chem
