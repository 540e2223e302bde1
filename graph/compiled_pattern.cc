#include "graph/compiled_pattern.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/bipartite_matching.h"
#include "graph/error.h"

namespace graphsieve {

namespace {

// A test of tags alone that is true wherever `predicate` is, or if not `widens`, only where it is.
Predicate relaxed(const Predicate& predicate, const Pattern& owner, bool widens) {
  using Test = Predicate::Test;
  if (predicate.test == Test::anchored) {
    if (!widens) return Predicate::combine(Test::any_of, {});
    const Pattern& inner = owner.anchored[predicate.anchored_number()];
    return relaxed(inner.predicates[inner.vertex_predicates[0]], inner, true);
  }
  Predicate result{predicate.test, predicate.text, predicate.value, {}};
  for (const Predicate& operand : predicate.operands) {
    result.operands.push_back(relaxed(operand, owner, widens != (predicate.test == Test::none_of)));
  }
  return result;
}

}  // namespace

AllowedKinds::AllowedKinds(const Kinds& pattern_kinds, std::span<const Predicate> predicates,
                           const KindTable& table, Meaning meaning, Interrupt& interrupt)
    : pattern_kinds_(pattern_kinds),
      table_(table),
      meaning_(meaning),
      accepted_tags_(predicates.size(), table.tags().size()),
      vertices_(pattern_kinds.vertices.size(), table.kinds().vertices.size()),
      edges_(pattern_kinds.edges.size(), table.kinds().edges.size()) {
  const Kinds& kinds = table.kinds();
  for (size_t predicate = 0; predicate < predicates.size(); ++predicate) {
    interrupt.tick(16 + table.tags().size() / 8);
    table.tag_index().select(predicates[predicate], accepted_tags_[predicate]);
  }
  for (uint32_t wanted = 0; wanted < pattern_kinds.edges.size(); ++wanted) {
    for (uint32_t kind = 0; kind < kinds.edges.size(); ++kind) {
      interrupt.tick(uint64_t{pattern_kinds.edges[wanted].strand_count} *
                     kinds.edges[kind].strand_count);
      if (bundle_fits(wanted, kind)) set_bit(edges_[wanted], kind);
    }
  }
  for (uint32_t wanted = 0; wanted < pattern_kinds.vertices.size(); ++wanted) {
    interrupt.tick(kinds.vertices.size());
    const uint32_t wanted_loops = pattern_kinds.vertices[wanted].loops;
    const BitRow tags = accepted_tags_[pattern_kinds.vertices[wanted].tag];
    const MutableBitRow allowed = vertices_[wanted];
    for (uint32_t kind = 0; kind < kinds.vertices.size(); ++kind) {
      const uint32_t loops = kinds.vertices[kind].loops;
      const bool loops_fit = wanted_loops == kNone
                                 ? meaning == Meaning::subgraph || loops == kNone
                                 : loops != kNone && edges_.test(wanted_loops, loops);
      if (loops_fit && has_bit(tags, kinds.vertices[kind].tag)) set_bit(allowed, kind);
    }
  }
}

bool AllowedKinds::bundle_fits(uint32_t pattern_kind, uint32_t graph_kind) const {
  const auto wanted = pattern_kinds_.bundle(pattern_kind);
  const auto present = table_.kinds().bundle(graph_kind);
  if (wanted.size() > present.size()) return false;
  if (meaning_ != Meaning::subgraph && wanted.size() != present.size()) return false;
  if (wanted.size() > 1) return covered(pattern_kind, graph_kind).size() == wanted.size();
  return std::ranges::any_of(present,
                             [&](const Strand& strand) { return strand_fits(wanted[0], strand); });
}

std::vector<Strand> AllowedKinds::covered(uint32_t pattern_kind, uint32_t graph_kind) const {
  const auto wanted = pattern_kinds_.bundle(pattern_kind);
  const auto bundle = table_.kinds().bundle(graph_kind);
  std::vector<Strand> present(bundle.begin(), bundle.end());
  std::ranges::stable_sort(present, [&](const Strand& a, const Strand& b) {
    return table_.tags()[a.tag] < table_.tags()[b.tag];
  });

  // An edge once matched stays matched, so offering them in order yields the first set that serves.
  BipartiteMatching matching(present.size(), wanted.size());
  std::vector<Strand> taken;
  for (uint32_t edge = 0; edge < present.size() && taken.size() < wanted.size(); ++edge) {
    const bool serves = matching.augment(edge, [&](uint32_t left, auto&& visit) {
      for (uint32_t right = 0; right < wanted.size(); ++right) {
        if (strand_fits(wanted[right], present[left])) visit(right);
      }
    });
    if (serves) taken.push_back(present[edge]);
  }
  return taken;
}

PatternShape::PatternShape(Pattern pattern, bool directed, Interrupt& interrupt)
    : pattern_(std::move(pattern)) {
  if (pattern_.vertex_count() == 0) refuse("a pattern needs at least one vertex");
  std::vector<uint32_t> predicate_numbers(pattern_.predicates.size());
  std::iota(predicate_numbers.begin(), predicate_numbers.end(), 0);
  KindInterner interner;
  interner.simplify(pattern_.vertex_predicates, pattern_.edges, predicate_numbers, directed, shape_,
                    interrupt);
  kinds_ = std::move(interner.kinds());
  if (pattern_.anchored.empty()) return;
  for (const Pattern& inner : pattern_.anchored) anchored_.emplace_back(inner, directed, interrupt);
  for (const Predicate& predicate : pattern_.predicates) {
    relaxed_.push_back(relaxed(predicate, pattern_, true));
  }
}

}  // namespace graphsieve
