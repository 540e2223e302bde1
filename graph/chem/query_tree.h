#pragma once

// For graph/chem alone: RDKit's query trees as predicates.

#include <functional>

#include "graph/pattern.h"

namespace RDKit {  // NOLINT(readability-identifier-naming)
class Atom;
class Bond;
class ROMol;
}  // namespace RDKit

namespace graphsieve::chem {

/// The predicate of an atom that has a query. Patterns that it is anchored to are added to `owner`;
/// `translate` makes those of recursive SMARTS. Refuses a test that it does not know.
Predicate predicate_of_query(const RDKit::Atom& atom, Pattern& owner,
                             const std::function<Pattern(const RDKit::ROMol&)>& translate);

/// The predicate of a bond that has a query.
Predicate predicate_of_query(const RDKit::Bond& bond);

}  // namespace graphsieve::chem
