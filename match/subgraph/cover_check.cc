#include "match/subgraph/cover_check.h"

namespace graphsieve {

const std::vector<Strand>& CoverCheck::covered(uint32_t pattern_kind, uint32_t graph_kind) {
  const auto [entry, is_new] = covered_.try_emplace({pattern_kind, graph_kind});
  if (is_new) entry->second = task_.pattern.allowed->covered(pattern_kind, graph_kind);
  return entry->second;
}

bool CoverCheck::covers_same(uint32_t pattern_kind, uint32_t other_pattern_kind,
                             uint32_t graph_kind) {
  if (pattern_kind == other_pattern_kind) return true;
  if (pattern_kind == kNone || other_pattern_kind == kNone) return false;
  return task_.pattern.graph_kinds().edges[graph_kind].strand_count == 1 ||
         covered(pattern_kind, graph_kind) == covered(other_pattern_kind, graph_kind);
}

// A permutation that sends a step to `other` stands for the rival mapping which gives that step's
// vertex the image that `other` has now.
bool CoverCheck::comes_first(Mapping mapping, const SimpleGraph& graph) {
  const CompiledPattern& pattern = task_.pattern;
  const auto loops_of = [&](uint32_t vertex) {
    return pattern.allowed->pattern_kinds().vertices[pattern.shape.vertex_kinds[vertex]].loops;
  };
  uint32_t first_change = 0;
  const auto vertex_fits = [&](uint32_t step, uint32_t other) {
    const uint32_t vertex = plan_.steps[step].vertex;
    if (step == first_change && mapping[other] >= mapping[vertex]) return false;
    const uint32_t kind = graph.vertex_kinds[mapping[other]];
    return has_bit(pattern.vertex_kinds(vertex), kind) &&
           covers_same(loops_of(vertex), loops_of(other),
                       pattern.graph_kinds().vertices[kind].loops) &&
           (!plan_.steps[step].guarded || task_.conditions->admits(vertex, mapping[other]));
  };
  const auto link_fits = [&](const Plan::Link& link, uint32_t from, uint32_t to, uint32_t now) {
    const uint32_t kind = graph.kind_between(mapping[from], mapping[to]);
    return has_bit(pattern.allowed->edges(link.kind), kind) && covers_same(link.kind, now, kind);
  };
  const auto accepts = [&](std::span<const uint32_t> others) {
    if (task_.conditions == nullptr || !task_.conditions->judges_mappings()) return true;
    rival_.resize(mapping.size());
    for (size_t step = 0; step < others.size(); ++step) {
      rival_[plan_.steps[step].vertex] = mapping[others[step]];
    }
    return task_.conditions->accepts(rival_);
  };

  search_.reset();
  for (; first_change + 1 < mapping.size(); ++first_change) {
    if (search_.exists(vertex_fits, link_fits, accepts)) return false;
    search_.fix_next();
  }
  return true;
}

}  // namespace graphsieve
