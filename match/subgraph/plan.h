#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// The order in which a search maps the pattern's vertices, and what each step must check.
struct Plan {
  /// An arc from the vertex of an earlier step.
  struct Link {
    uint32_t step;
    uint32_t kind;
  };
  struct Step {
    uint32_t vertex = 0;
    uint32_t first_link = 0;
    uint32_t link_count = 0;
    /// An earlier step whose image this one's must exceed, or kNone. This breaks symmetry.
    uint32_t above = kNone;
    /// The task's conditions must admit the image.
    bool guarded = false;
  };

  std::vector<Step> steps;
  std::vector<Link> links;

  /// Whether `above` leaves just one of each set of mappings that differ by an automorphism.
  bool breaks_symmetry = false;
  /// How many mappings each one found stands for.
  Count weight = 1;
  /// Whether a mapping found may still cover what another covers.
  bool checks_covers = false;
  /// How many last steps have the same candidates and nothing else to check, so that a formula
  /// counts their mappings. 0 where each mapping must be visited.
  uint32_t counted_steps = 0;

  std::span<const Link> links_of(uint32_t step) const {
    return {links.data() + steps[step].first_link, steps[step].link_count};
  }
  /// The pattern's vertices, step by step.
  std::vector<uint32_t> order() const {
    std::vector<uint32_t> vertices;
    vertices.reserve(steps.size());
    for (const Step& step : steps) vertices.push_back(step.vertex);
    return vertices;
  }
};

enum class SymmetryUse : uint8_t {
  /// Where the task needs it or is sure to gain.
  when_cheap,
  /// Also to decide, because the search has proved hard.
  when_possible,
};

/// How seldom each pattern vertex should find an image, in bits, by the run's counts of kinds.
std::vector<float> rarity_from_statistics(const CompiledPattern& pattern, Interrupt& interrupt);

/// Rarest first, then always a vertex with the most links to those before it.
Plan make_plan(const MatchTask& task, std::span<const float> rarity, SymmetryUse symmetry,
               Interrupt& interrupt);

/// As make_plan(), in a given order, except that twins which a formula can count move to the end.
Plan plan_in_order(const MatchTask& task, std::vector<uint32_t> order, SymmetryUse symmetry,
                   Interrupt& interrupt);

/// The steps of a given order, with no shortcut: a search of it finds every mapping.
Plan plain_plan(const MatchTask& task, std::span<const uint32_t> order);

}  // namespace graphsieve
