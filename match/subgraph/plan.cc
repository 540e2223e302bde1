#include "match/subgraph/plan.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "match/subgraph/symmetry.h"

namespace graphsieve {
namespace {

// Each neighbour that a vertex needs makes an image about this many bits rarer.
constexpr float kBitsPerNeighbour = 0.7F;
// A vertex inherits this share of its rarest neighbour's rarity, which steers the order there.
constexpr float kInheritedShare = 0.4F;

template <typename Kind>
float rarity_of(BitRow allowed, const std::vector<Kind>& kinds, uint64_t total) {
  uint64_t count = 0;
  for_each_bit(allowed, [&](uint32_t kind) { count += kinds[kind].count; });
  return std::log2(static_cast<float>(total + 1) / static_cast<float>(count + 1));
}

// Rarity by pattern kind, worked out on first use: a shape may use few of the kinds there are.
template <typename Kind, typename AllowedOf>
auto rarity_by_kind(const std::vector<Kind>& kinds, size_t pattern_kinds, AllowedOf allowed_of,
                    Interrupt& interrupt) {
  uint64_t total = 0;
  for (const Kind& kind : kinds) total += kind.count;
  return [&kinds, &interrupt, allowed_of, total,
          known = std::vector<float>(pattern_kinds, -1)](uint32_t kind) mutable {
    if (known[kind] < 0) {
      interrupt.tick(kinds.size());
      known[kind] = rarity_of(allowed_of(kind), kinds, total);
    }
    return known[kind];
  };
}

// The largest set of interchangeable leaves or lone vertices, if it has two or more.
std::vector<uint32_t> largest_twin_set(const SimpleGraph& shape) {
  std::map<std::tuple<uint32_t, uint32_t, uint32_t>, std::vector<uint32_t>> sets;
  std::vector<uint32_t>* largest = nullptr;
  for (uint32_t vertex = 0; vertex < shape.vertex_count(); ++vertex) {
    if (shape.degree(vertex) > 1) continue;
    const bool is_leaf = shape.degree(vertex) == 1;
    auto& set = sets[{shape.vertex_kinds[vertex], is_leaf ? shape.neighbours(vertex)[0] : kNone,
                      is_leaf ? shape.neighbour_kinds(vertex)[0] : kNone}];
    set.push_back(vertex);
    if (set.size() > (largest != nullptr ? largest->size() : 1)) largest = &set;
  }
  return largest != nullptr ? *largest : std::vector<uint32_t>();
}

std::vector<uint32_t> greedy_order(const SimpleGraph& shape, std::span<const float> rarity,
                                   std::span<const uint32_t> last, Interrupt& interrupt) {
  struct Entry {
    uint32_t links;
    float rarity;
    uint32_t vertex;
    bool operator<(const Entry& other) const {
      return std::tie(links, rarity, other.vertex) < std::tie(other.links, other.rarity, vertex);
    }
  };
  const uint32_t size = shape.vertex_count();
  std::vector<uint32_t> links(size, 0);  // kNone once placed
  for (const uint32_t vertex : last) links[vertex] = kNone;

  // An entry goes stale when its vertex gains a link; the fresh one is pushed beside it.
  std::vector<Entry> heap;
  heap.reserve(size + shape.arc_count() / 2);
  for (uint32_t vertex = 0; vertex < size; ++vertex) heap.push_back({0, rarity[vertex], vertex});
  std::make_heap(heap.begin(), heap.end());

  std::vector<uint32_t> order;
  order.reserve(size);
  while (order.size() + last.size() < size) {
    std::pop_heap(heap.begin(), heap.end());
    const Entry best = heap.back();
    heap.pop_back();
    interrupt.tick(8);
    if (links[best.vertex] != best.links) continue;
    links[best.vertex] = kNone;
    order.push_back(best.vertex);
    for (const uint32_t next : shape.neighbours(best.vertex)) {
      if (links[next] == kNone) continue;
      heap.push_back({++links[next], rarity[next], next});
      std::push_heap(heap.begin(), heap.end());
    }
  }
  order.insert(order.end(), last.begin(), last.end());
  return order;
}

template <typename RowOf>
bool any_two_overlap(std::span<const uint32_t> used_kinds, RowOf row_of) {
  std::vector<uint32_t> kinds(used_kinds.begin(), used_kinds.end());
  std::ranges::sort(kinds);
  kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
  std::vector<uint64_t> seen;
  for (const uint32_t kind : kinds) {
    const BitRow row = row_of(kind);
    seen.resize(row.size());
    if (overlap(seen, row)) return true;
    unite(seen, row);
  }
  return false;
}

// If no image suits two kinds of the pattern, mappings with one cover differ by an automorphism.
bool kinds_overlap(const CompiledPattern& pattern) {
  const AllowedKinds& allowed = *pattern.allowed;
  return any_two_overlap(pattern.shape.vertex_kinds,
                         [&](uint32_t kind) { return allowed.vertices(kind); }) ||
         any_two_overlap(pattern.shape.arc_kinds,
                         [&](uint32_t kind) { return allowed.edges(kind); });
}

uint32_t count_trailing_twins(const MatchTask& task, const Plan& plan) {
  const Plan::Step& last = plan.steps.back();
  if (last.guarded) return 0;
  if (task.pattern.meaning() != Meaning::subgraph) return 1;
  uint32_t twins = 1;
  while (twins < plan.steps.size() &&
         are_twins(task.pattern.shape, plan.steps[plan.steps.size() - 1 - twins].vertex,
                   last.vertex)) {
    ++twins;
  }
  return twins;
}

bool has_several_pieces(const Plan& plan) {
  return std::ranges::count(plan.steps, 0U, &Plan::Step::link_count) > 1;
}

std::vector<uint32_t> counted_twins(const MatchTask& task) {
  return task.report == Report::count ? largest_twin_set(task.pattern.shape)
                                      : std::vector<uint32_t>();
}

Plan with_shortcuts(const MatchTask& task, Plan plan, SymmetryUse symmetry, Interrupt& interrupt) {
  const SimpleGraph& shape = task.pattern.shape;
  const bool counts = task.report == Report::count;
  const bool judged = task.conditions != nullptr && task.conditions->judges_mappings();
  if (judged) return plan;

  const bool unique = plan.checks_covers;
  const bool pays = task.wants_one()
                        ? symmetry == SymmetryUse::when_possible || has_several_pieces(plan)
                        : counts || unique;
  if (pays) {
    const auto automorphisms = break_symmetry(shape, plan, unique, interrupt);
    plan.breaks_symmetry = automorphisms.has_value();
    if (automorphisms && counts && !unique) plan.weight = *automorphisms;
    if (unique) plan.checks_covers = kinds_overlap(task.pattern);
  }
  if (counts && !plan.checks_covers) plan.counted_steps = count_trailing_twins(task, plan);
  return plan;
}

}  // namespace

std::vector<float> rarity_from_statistics(const CompiledPattern& pattern, Interrupt& interrupt) {
  const AllowedKinds& allowed = *pattern.allowed;
  const SimpleGraph& shape = pattern.shape;
  auto of_vertex = rarity_by_kind(
      pattern.graph_kinds().vertices, allowed.pattern_kinds().vertices.size(),
      [&](uint32_t kind) { return allowed.vertices(kind); }, interrupt);
  auto of_arc = rarity_by_kind(
      pattern.graph_kinds().edges, allowed.pattern_kinds().edges.size(),
      [&](uint32_t kind) { return allowed.edges(kind); }, interrupt);

  std::vector<float> own(shape.vertex_count());
  for (uint32_t vertex = 0; vertex < own.size(); ++vertex) {
    float rarest_arc = 0;
    for (const uint32_t kind : shape.neighbour_kinds(vertex)) {
      rarest_arc = std::max(rarest_arc, of_arc(kind));
    }
    own[vertex] = of_vertex(shape.vertex_kinds[vertex]) + rarest_arc +
                  kBitsPerNeighbour * static_cast<float>(shape.degree(vertex));
  }
  std::vector<float> rarity(own.size());
  for (uint32_t vertex = 0; vertex < own.size(); ++vertex) {
    float best = 0;
    for (const uint32_t next : shape.neighbours(vertex)) best = std::max(best, own[next]);
    rarity[vertex] = own[vertex] + kInheritedShare * best;
  }
  return rarity;
}

Plan plain_plan(const MatchTask& task, std::span<const uint32_t> order) {
  const SimpleGraph& shape = task.pattern.shape;
  const Kinds& kinds = task.pattern.allowed->pattern_kinds();
  Plan plan;
  plan.steps.reserve(order.size());
  plan.links.reserve(shape.arc_count() / 2);
  std::vector<uint32_t> step_of(order.size(), kNone);
  for (const uint32_t vertex : order) {
    Plan::Step step{.vertex = vertex, .first_link = static_cast<uint32_t>(plan.links.size())};
    for (uint32_t arc = shape.offsets[vertex]; arc < shape.offsets[vertex + 1]; ++arc) {
      const uint32_t earlier = step_of[shape.arc_targets[arc]];
      if (earlier == kNone) continue;
      plan.links.push_back({earlier, kinds.edges[shape.arc_kinds[arc]].reverse});
      ++step.link_count;
    }
    step.guarded = task.conditions != nullptr && task.conditions->guards(vertex);
    step_of[vertex] = static_cast<uint32_t>(plan.steps.size());
    plan.steps.push_back(step);
  }
  plan.checks_covers = task.unique && !task.wants_one();
  return plan;
}

Plan make_plan(const MatchTask& task, std::span<const float> rarity, SymmetryUse symmetry,
               Interrupt& interrupt) {
  const auto order = greedy_order(task.pattern.shape, rarity, counted_twins(task), interrupt);
  return with_shortcuts(task, plain_plan(task, order), symmetry, interrupt);
}

Plan plan_in_order(const MatchTask& task, std::vector<uint32_t> order, SymmetryUse symmetry,
                   Interrupt& interrupt) {
  const std::vector<uint32_t> last = counted_twins(task);
  std::stable_partition(order.begin(), order.end(),
                        [&](uint32_t vertex) { return !std::ranges::binary_search(last, vertex); });
  return with_shortcuts(task, plain_plan(task, order), symmetry, interrupt);
}

}  // namespace graphsieve
