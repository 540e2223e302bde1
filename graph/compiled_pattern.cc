#include "graph/compiled_pattern.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "graph/bipartite_matching.h"
#include "graph/error.h"

namespace graphsieve {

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
}

}  // namespace graphsieve
