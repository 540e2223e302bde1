#include "graph/chem/vocabulary.h"

#include <algorithm>

namespace graphsieve::chem {

Predicate predicate_as_query(const Tag& tag, Meaning meaning) {
  using Test = Predicate::Test;
  const std::string_view label = tag.label().value_or(kAnyAtom);
  const Attributes attributes = tag.attributes();
  if (std::ranges::count(attributes, kRing, &Attribute::key) != 0) {
    if (label == kUnspecifiedBond) return {};
    return Predicate::combine(
        Test::any_of, {Predicate::has_label(label), Predicate::has_label(kUnspecifiedBond)});
  }
  Predicate all;
  const bool is_wildcard = label == kAnyAtom;
  if (!is_wildcard) all.operands.push_back(Predicate::has_label(label));
  const bool is_exact = meaning == Meaning::exact && !is_wildcard;
  for (const Attribute& attribute : attributes) {
    // On a wildcard, the isotope numbers an attachment point.
    const bool counts_if_given =
        attribute.key == kCharge || (attribute.key == kIsotope && !is_wildcard);
    const bool is_given = attribute.value != Value(int64_t{0});
    if ((counts_if_given && (is_given || is_exact)) || (is_exact && attribute.key == kHydrogens)) {
      all.operands.push_back(Predicate::attribute(Test::equal, attribute.key, attribute.value));
    }
  }
  if (all.operands.size() == 1) return std::move(all.operands.front());
  return all;
}

}  // namespace graphsieve::chem
