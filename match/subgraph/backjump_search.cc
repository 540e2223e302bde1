#include "match/subgraph/backjump_search.h"

#include <algorithm>
#include <bit>

namespace graphsieve {
namespace {

constexpr size_t kMaxStepsForJumps = 4096;

// The first entry of the sorted range that is not below `value`, found by doubling strides.
const uint32_t* gallop(const uint32_t* first, const uint32_t* end, uint32_t value) {
  ptrdiff_t stride = 1;
  for (; stride <= end - first && first[stride - 1] < value; stride *= 2) first += stride;
  return std::lower_bound(first, first + std::min(stride - 1, end - first), value);
}

uint32_t highest_bit(BitRow row) {
  for (size_t i = row.size(); i-- > 0;) {
    if (row[i] != 0) return static_cast<uint32_t>(64 * i + 63 - std::countl_zero(row[i]));
  }
  return kNone;
}

}  // namespace

void BackjumpSearch::search(const SimpleGraph& graph, const CandidateSets& sets, const Plan& plan,
                            Collector& collector, Tally& tally) {
  const size_t steps = plan.steps.size();
  graph_ = graph;
  sets_ = &sets;
  plan_ = &plan;
  jumps_ = steps <= kMaxStepsForJumps;
  if (jumps_) culprits_.reset(steps, steps);
  levels_.resize(steps);
  images_.resize(steps);
  owners_.assign(graph.vertex_count(), kNone);

  const size_t last = steps - std::max(plan.counted_steps, 1U);
  open(0);
  for (uint32_t step = 0; step != kNone;) {
    Level& level = levels_[step];
    if (step == last && !finish(step, collector)) return;
    if (level.next == level.end) {
      step = retreat(step);
      continue;
    }
    ++tally.nodes;
    images_[step] = stack_[level.next++];
    owners_[images_[step]] = step;
    open(++step);
  }
}

void BackjumpSearch::open(uint32_t step) {
  const Plan::Step& planned = plan_->steps[step];
  const size_t begin = step == 0 ? 0 : levels_[step - 1].end;
  stack_.resize(begin);
  if (jumps_) std::ranges::fill(culprits_[step], 0);
  for (const Plan::Link& link : plan_->links_of(step)) blame(step, link.step);
  uint32_t lowest = 0;
  if (planned.above != kNone) {
    blame(step, planned.above);
    lowest = images_[planned.above] + 1;
  }

  if (planned.link_count == 0) {
    interrupt_.tick(graph_.vertex_count());
    sets_->for_each(planned.vertex, [&](uint32_t image) {
      if (image >= lowest) stack_.push_back(image);
    });
  } else {
    push_linked_candidates(step, lowest);
  }
  size_t end = begin;
  for (size_t i = begin; i < stack_.size(); ++i) {
    if (is_free(step, stack_[i])) stack_[end++] = stack_[i];
  }
  levels_[step] = {begin, end, false};
}

void BackjumpSearch::push_linked_candidates(uint32_t step, uint32_t lowest) {
  const auto links = plan_->links_of(step);
  const Plan::Link& shortest = *std::ranges::min_element(
      links, {}, [&](const Plan::Link& link) { return graph_.degree(images_[link.step]); });
  const auto neighbours = graph_.neighbours(images_[shortest.step]);
  const auto kinds = graph_.neighbour_kinds(images_[shortest.step]);
  const BitRow allowed = task_.pattern.allowed->edges(shortest.kind);
  const uint32_t vertex = plan_->steps[step].vertex;
  interrupt_.tick(4 + neighbours.size() * links.size());

  const size_t begin = stack_.size();
  size_t i = lowest == 0 ? 0 : std::ranges::lower_bound(neighbours, lowest) - neighbours.begin();
  for (; i < neighbours.size(); ++i) {
    if (sets_->contains(vertex, neighbours[i]) && has_bit(allowed, kinds[i])) {
      stack_.push_back(neighbours[i]);
    }
  }
  for (const Plan::Link& link : links) {
    if (&link != &shortest) keep_neighbours(begin, link);
  }
}

void BackjumpSearch::keep_neighbours(size_t begin, const Plan::Link& link) {
  const auto neighbours = graph_.neighbours(images_[link.step]);
  const auto kinds = graph_.neighbour_kinds(images_[link.step]);
  const BitRow allowed = task_.pattern.allowed->edges(link.kind);
  const uint32_t* next = neighbours.data();
  const uint32_t* end = next + neighbours.size();
  size_t kept = begin;
  for (size_t i = begin; i < stack_.size(); ++i) {
    next = gallop(next, end, stack_[i]);
    if (next == end) break;
    if (*next == stack_[i] && has_bit(allowed, kinds[next - neighbours.data()])) {
      stack_[kept++] = stack_[i];
    }
  }
  stack_.resize(kept);
}

// Whether the earlier steps leave `image` to this one. If not, notes which of them stood in the
// way.
bool BackjumpSearch::is_free(uint32_t step, uint32_t image) {
  if (owners_[image] != kNone) {
    blame(step, owners_[image]);
    return false;
  }
  const Plan::Step& planned = plan_->steps[step];
  if (task_.pattern.meaning() != Meaning::subgraph) {
    interrupt_.tick(graph_.degree(image));
    for (const uint32_t neighbour : graph_.neighbours(image)) {
      const uint32_t owner = owners_[neighbour];
      if (owner == kNone ||
          task_.pattern.shape.kind_between(planned.vertex, plan_->steps[owner].vertex) != kNone) {
        continue;
      }
      blame(step, owner);
      return false;
    }
  }
  return !planned.guarded || task_.conditions->admits(planned.vertex, image);
}

bool BackjumpSearch::finish(uint32_t step, Collector& collector) {
  Level& level = levels_[step];
  const size_t candidates = level.end - level.next;
  level.fruitful = candidates >= std::max(plan_->counted_steps, 1U);
  if (plan_->counted_steps != 0) {
    level.next = level.end;
    return collector.take_counted_steps(candidates);
  }
  while (level.next != level.end) {
    interrupt_.tick();
    images_[step] = stack_[level.next++];
    if (!collector.take_steps(images_.data())) return false;
  }
  return true;
}

// Leaves a step that has no candidate left. Returns the step to go on with, or kNone at the end.
uint32_t BackjumpSearch::retreat(uint32_t step) {
  if (step == 0) return kNone;
  const bool can_jump = jumps_ && !levels_[step].fruitful;
  const uint32_t resumed = can_jump ? highest_bit(culprits_[step]) : step - 1;
  if (resumed == kNone) return kNone;
  if (can_jump) {
    unite(culprits_[resumed], culprits_[step]);
    clear_bit(culprits_[resumed], resumed);
  }
  for (uint32_t undone = resumed; undone < step; ++undone) {
    owners_[images_[undone]] = kNone;
    levels_[resumed].fruitful |= levels_[undone + 1].fruitful;
  }
  return resumed;
}

}  // namespace graphsieve
