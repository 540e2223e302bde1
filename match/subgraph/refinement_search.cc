#include "match/subgraph/refinement_search.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "graph/hash.h"
#include "match/subgraph/collector.h"
#include "match/subgraph/isomorphisms.h"

namespace graphsieve {
namespace {

// A colour stands for the first pattern kind that allows a set of graph kinds.
template <typename AllowedOf>
std::optional<RefinementSearch::Colours> colours_of(std::span<const uint32_t> used,
                                                    size_t pattern_kinds, size_t graph_kinds,
                                                    AllowedOf allowed_of, Interrupt& interrupt) {
  const auto colour = [](uint32_t kind) { return mix(uint64_t{kind} + 1); };
  RefinementSearch::Colours colours{std::vector<uint64_t>(pattern_kinds), {}};
  std::vector<uint32_t> owners(graph_kinds, kNone);
  for (const uint32_t kind : used) {
    interrupt.tick();
    if (colours.pattern[kind] != 0) continue;
    const BitRow allowed = allowed_of(kind);
    interrupt.tick(allowed.size());
    uint32_t owner = kind;
    for_each_bit(allowed, [&](uint32_t graph_kind) {
      interrupt.tick();
      owner = owners[graph_kind] == kNone ? owner : owners[graph_kind];
    });
    if (!std::ranges::equal(allowed, allowed_of(owner))) return std::nullopt;
    for_each_bit(allowed, [&](uint32_t graph_kind) { owners[graph_kind] = owner; });
    colours.pattern[kind] = colour(owner);
  }
  colours.graph.reserve(graph_kinds);
  for (const uint32_t owner : owners) colours.graph.push_back(colour(owner));
  return colours;
}

bool has_conditions(const MatchTask& task) {
  if (task.conditions == nullptr) return false;
  for (uint32_t vertex = 0; vertex < task.pattern.shape.vertex_count(); ++vertex) {
    if (task.conditions->guards(vertex)) return true;
  }
  return task.conditions->judges_mappings();
}

}  // namespace

bool RefinementSearch::applies_to(PackedGraph graph) {
  const CompiledPattern& pattern = task_.pattern;
  if (pattern.meaning() == Meaning::subgraph) return false;
  if (graph.vertex_count() != pattern.shape.vertex_count()) return false;
  if (std::exchange(has_coloured_, true) || has_conditions(task_)) return vertices_ && arcs_;
  const AllowedKinds& allowed = *pattern.allowed;
  vertices_ = colours_of(
      pattern.shape.vertex_kinds, allowed.pattern_kinds().vertices.size(),
      pattern.graph_kinds().vertices.size(), [&](uint32_t kind) { return allowed.vertices(kind); },
      interrupt_);
  arcs_ = colours_of(
      pattern.shape.arc_kinds, allowed.pattern_kinds().edges.size(),
      pattern.graph_kinds().edges.size(), [&](uint32_t kind) { return allowed.edges(kind); },
      interrupt_);
  return vertices_ && arcs_;
}

void RefinementSearch::search(PackedGraph packed, const SimpleGraph& graph, Tally& tally) {
  if (!applies_to(packed) || !vertices_ || !arcs_) throw std::logic_error("not plain isomorphism");
  ++note_.graphs;
  if (graph.arc_count() != task_.pattern.shape.arc_count()) return;
  Isomorphisms isomorphisms({task_.pattern.shape, vertices_->pattern, arcs_->pattern},
                            {graph, vertices_->graph, arcs_->graph}, tally.nodes, interrupt_);
  if (!isomorphisms.find_first()) return;

  // Every mapping covers the whole graph, so one is all that `unique` leaves.
  Plan plan;
  if (task_.report == Report::count && !task_.unique) plan.weight = isomorphisms.count(task_.limit);
  Collector collector(task_, plan, interrupt_);
  collector.begin(packed, tally);
  const bool lists_all = task_.report == Report::all && !task_.unique;
  while (collector.take(isomorphisms.mapping()) && lists_all && isomorphisms.find_next()) {
  }
}

}  // namespace graphsieve
