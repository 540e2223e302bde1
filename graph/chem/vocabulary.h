#pragma once

// How a molecule is a graph. An atom's label is its element symbol and a bond's is its type; their
// attributes hold all that SMARTS can ask of one atom or bond. Stored: these names never change.

#include <string_view>

#include "graph/pattern.h"

namespace graphsieve::chem {

inline constexpr std::string_view kAnyAtom = "*";
inline constexpr std::string_view kUnspecifiedBond = "unspecified";

// Atoms. All are integers but the first two.
inline constexpr const char* kAromatic = "aromatic";
inline constexpr const char* kUnsaturated = "unsaturated";
inline constexpr const char* kCharge = "charge";
inline constexpr const char* kIsotope = "isotope";
inline constexpr const char* kRadicals = "radicals";
/// With those that are atoms of the graph.
inline constexpr const char* kHydrogens = "hydrogens";
inline constexpr const char* kImplicitHydrogens = "implicit_hydrogens";
inline constexpr const char* kDegree = "degree";
inline constexpr const char* kTotalDegree = "total_degree";
inline constexpr const char* kValence = "valence";
inline constexpr const char* kHybridization = "hybridization";
inline constexpr const char* kRings = "rings";
inline constexpr const char* kSmallestRing = "smallest_ring";
inline constexpr const char* kRingBonds = "ring_bonds";

// Bonds: a boolean.
inline constexpr const char* kRing = "ring";

/// What an atom or bond asks of its image when its molecule is the query: the element or bond type,
/// and the charge and isotope where it has one. For `exact`, equal charge, isotope and hydrogens.
Predicate predicate_as_query(const Tag& tag, Meaning meaning);

}  // namespace graphsieve::chem
