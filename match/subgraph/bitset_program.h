#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "match/subgraph/plan.h"

namespace graphsieve {

/// A plan turned into the lookup tables with which BitsetSearch reads a small graph.
///
/// For each graph the search fills *domains*, the vertices that have an allowed kind and degree,
/// and *rows*: for each vertex and *slot*, the neighbours it reaches over some set of edge kinds.
struct BitsetProgram {
  static constexpr uint32_t kKindsPerGroup = 8;
  /// The step that a step with no link is linked to. Its rows hold every vertex.
  static constexpr uint8_t kNoStep = SmallGraph::kMaxVertices;

  struct Domain {
    /// Its pattern kind's bit in the table of its group.
    uint8_t bit;
    uint8_t group;
    uint8_t least_degree;
    uint8_t most_degree;
    bool operator==(const Domain&) const = default;
  };
  struct Link {
    uint8_t step;
    uint8_t slot;
  };
  struct Step {
    Link first_link;
    uint8_t domain;
    /// The plan's step narrows its candidates by more than its domain and first link.
    bool has_more;
    bool guarded;
  };
  /// The slots that a pair's kind adds to, from its lower and from its higher vertex.
  struct PairSlots {
    uint8_t forward;
    uint8_t backward;
  };

  /// In order of group.
  std::vector<Domain> domains;
  /// Group after group, by graph kind: a bit for each pattern kind that allows it.
  std::vector<uint8_t> kind_bits;
  size_t kinds_per_table = 0;

  std::vector<PairSlots> pair_slots;
  /// Slots that are unions of others, as (union, part).
  std::vector<std::pair<uint8_t, uint8_t>> unions;
  /// A vertex has 2^slot_shift slots.
  uint32_t slot_shift = 0;
  /// For induced meanings: the slot that holds all neighbours.
  uint8_t adjacency_slot = 0;

  std::vector<Step> steps;
  /// Parallel to the plan's links.
  std::vector<Link> links;

  /// Nothing if the pattern is too large or has too many kinds of edge.
  static std::optional<BitsetProgram> compile(const CompiledPattern& pattern, const Plan& plan);
};

}  // namespace graphsieve
