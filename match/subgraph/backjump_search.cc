#include "match/subgraph/backjump_search.h"

#include <algorithm>
#include <bit>

namespace graphsieve {
namespace {

constexpr size_t kMaxStepsForJumps = 4096;
// A list this short is worth a look at whether other steps have taken all of it.
constexpr size_t kFewCandidates = 4;
// What a binary search costs, in looks at one vertex of a list.
constexpr size_t kLooksPerSearch = 8;
constexpr uint64_t kRootsOnTrial = 8;

uint32_t highest_bit(BitRow row) {
  for (size_t i = row.size(); i-- > 0;) {
    if (row[i] != 0) return static_cast<uint32_t>(64 * i + 63 - std::countl_zero(row[i]));
  }
  return kNone;
}

}  // namespace

BackjumpSearch::BackjumpSearch(const SearchLane& lane, PackedGraph packed, const SimpleGraph& graph,
                               const CandidateSets& sets, const Plan& plan)
    : lane_(lane),
      graph_(graph),
      sets_(sets),
      plan_(plan),
      space_(lane.task.pattern, graph, sets, plan, lane.interrupt),
      collector_(lane.task, plan, lane.interrupt),
      is_induced_(lane.task.pattern.meaning() != Meaning::subgraph),
      jumps_(plan.steps.size() <= kMaxStepsForJumps),
      levels_(plan.steps.size()),
      links_(plan.links.size()),
      images_(plan.steps.size()),
      mapping_(plan.steps.size()),
      owners_(graph.vertex_count(), kNone),
      failures_(plan.steps.size()) {
  collector_.begin(packed, lane.tally);
  if (jumps_) culprits_.reset(plan.steps.size(), plan.steps.size());
  // Counted steps share the candidates of the first of them.
  levels_.resize(plan.steps.size() - std::max(plan.counted_steps, 1U) + 1);
  for (uint32_t step = 0; step < levels_.size(); ++step) {
    for (uint32_t i = 0; i < plan.steps[step].link_count; ++i) {
      const uint32_t link = plan.steps[step].first_link + i;
      links_[link].to = step;
      levels_[plan.links[link].step].onward.push_back(link);
    }
  }
  for (const Level& level : levels_) {
    for (const uint32_t link : level.onward) {
      links_[link].previous = std::exchange(levels_[links_[link].to].last_link, link);
    }
  }
}

void BackjumpSearch::search(const Subtree& subtree) {
  for (const uint32_t image : images_) owners_[image] = kNone;
  open(0, subtree);
  for (uint32_t step = 0; step != kNone;) {
    Level& level = levels_[step];
    if (step + 1 == levels_.size() && !finish(step)) return;
    if (level.untried.empty()) {
      step = retreat(step);
      continue;
    }
    lane_.interrupt.tick(2);
    const uint32_t image = level.untried.front();
    level.untried = level.untried.subspan(1);
    if (!sets_.contains(plan_.steps[step].vertex, image) || !is_free(step, image)) continue;
    ++lane_.tally.nodes;
    place(step, image);
    owners_[image] = step;
    if (!follow_links(step)) {
      owners_[image] = kNone;
      continue;
    }
    if (trial_nodes_ != 0) {
      judge_trial(step);
    } else if (lane_.is_asked.load(std::memory_order_relaxed)) {
      give_away(step);
    }
    open(++step, subtree);
  }
}

void BackjumpSearch::open(uint32_t step, const Subtree& subtree) {
  Level& level = levels_[step];
  level.fruitful = step < subtree.vertices.size();
  if (level.fruitful) {
    level.untried = step < subtree.images.size() ? SortedList(&subtree.images[step], 1)
                                                 : SortedList(subtree.choices);
    return;
  }
  if (jumps_) std::ranges::fill(culprits_[step], 0);
  for (const Plan::Link& link : plan_.links_of(step)) blame(step, link.step);
  level.untried = level.last_link == kNone ? space_.roots(step) : links_[level.last_link].left;
  if (const uint32_t above = plan_.steps[step].above; above != kNone) {
    blame(step, above);
    level.untried = from_vertex_on(level.untried, images_[above] + 1);
  }
}

// Whether the earlier steps leave `image` to this one. If not, notes which stood in the way.
bool BackjumpSearch::is_free(uint32_t step, uint32_t image) {
  if (owners_[image] != kNone) {
    blame(step, owners_[image]);
    ++failures_[plan_.steps[step].vertex];
    return false;
  }
  const Plan::Step& planned = plan_.steps[step];
  return (!is_induced_ || stays_apart(step, image)) &&
         (!planned.guarded || lane_.task.conditions->admits(planned.vertex, image));
}

// Whether `image` is adjacent to no earlier image but those that the step is linked to.
bool BackjumpSearch::stays_apart(uint32_t step, uint32_t image) {
  const auto is_in_the_way = [&](uint32_t earlier) {
    const auto links = plan_.links_of(step);
    if (std::ranges::find(links, earlier, &Plan::Link::step) != links.end()) return false;
    blame(step, earlier);
    return true;
  };
  const SortedList neighbours = graph_.neighbours(image);
  lane_.interrupt.tick(std::min(neighbours.size(), kLooksPerSearch * step));
  if (neighbours.size() <= kLooksPerSearch * step) {
    return std::ranges::none_of(neighbours, [&](uint32_t next) {
      return owners_[next] != kNone && is_in_the_way(owners_[next]);
    });
  }
  for (uint32_t earlier = 0; earlier < step; ++earlier) {
    if (std::ranges::binary_search(neighbours, images_[earlier]) && is_in_the_way(earlier)) {
      return false;
    }
  }
  return true;
}

// Narrows the later steps that are linked to this one. Returns false if one has no candidate left.
bool BackjumpSearch::follow_links(uint32_t step) {
  for (const uint32_t number : levels_[step].onward) {
    Link& link = links_[number];
    const uint32_t above = plan_.steps[link.to].above;
    const uint32_t lowest = above <= step ? images_[above] + 1 : 0;
    link.left = from_vertex_on(space_.row(number, images_[step]), lowest);
    if (link.previous != kNone) {
      const SortedList before = from_vertex_on(links_[link.previous].left, lowest);
      const size_t most = std::min(before.size(), link.left.size());
      lane_.interrupt.tick(most);
      if (link.buffer.size() < most) link.buffer.resize(most);
      link.left = intersect_lists(before, link.left, link.buffer.data());
    }
    lane_.interrupt.tick(2);
    const auto is_taken = [&](uint32_t image) { return owners_[image] != kNone; };
    if (link.left.size() > kFewCandidates || !std::ranges::all_of(link.left, is_taken)) continue;
    for (const uint32_t image : link.left) blame(step, owners_[image]);
    for (const Plan::Link& other : plan_.links_of(link.to)) blame(step, other.step);
    blame(step, above);
    ++failures_[plan_.steps[link.to].vertex];
    return false;
  }
  return true;
}

// Hands over the mappings that the last step, or the counted ones, complete.
bool BackjumpSearch::finish(uint32_t step) {
  Level& level = levels_[step];
  const SortedList images = std::exchange(level.untried, {});
  if (plan_.counted_steps != 0) {
    const uint64_t free = count_free(step, images);
    level.fruitful = free >= plan_.counted_steps;
    return collector_.take_counted_steps(free);
  }
  const uint32_t vertex = plan_.steps[step].vertex;
  return std::ranges::all_of(images, [&](uint32_t image) {
    lane_.interrupt.tick(2);
    if ((level.last_link == kNone && !sets_.contains(vertex, image)) || !is_free(step, image)) {
      return true;
    }
    level.fruitful = true;
    mapping_[vertex] = image;
    return collector_.take(mapping_);
  });
}

uint64_t BackjumpSearch::count_free(uint32_t step, SortedList images) {
  const bool is_linked = levels_[step].last_link != kNone;
  if (is_linked && !is_induced_ &&
      images.size() >= (kLooksPerSearch + 1) * step + plan_.counted_steps) {
    // So many that some are free, and nobody is to blame.
    lane_.interrupt.tick(kLooksPerSearch * step);
    return images.size() -
           std::ranges::count_if(SortedList(images_).first(step), [&](uint32_t used) {
             return std::ranges::binary_search(images, used);
           });
  }
  return std::ranges::count_if(images, [&](uint32_t image) {
    lane_.interrupt.tick();
    return (is_linked || sets_.contains(plan_.steps[step].vertex, image)) && is_free(step, image);
  });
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

void BackjumpSearch::judge_trial(uint32_t step) {
  const uint64_t nodes = ++nodes_on_trial_;
  if (step == 0) nodes_before_root_ = nodes;
  if (lane_.tally.mappings.value() != 0 || nodes_before_root_ > kRootsOnTrial * trial_nodes_) {
    trial_nodes_ = 0;
  } else if (nodes - nodes_before_root_ > trial_nodes_) {
    throw Stuck{std::move(failures_)};
  }
}

// Gives away the later half of the shallowest untried images.
void BackjumpSearch::give_away(uint32_t step) {
  Subtree subtree;
  for (uint32_t shallow = 0; shallow <= step; ++shallow) {
    Level& level = levels_[shallow];
    subtree.vertices.push_back(plan_.steps[shallow].vertex);
    if (level.untried.empty()) {
      subtree.images.push_back(images_[shallow]);
      continue;
    }
    const SortedList given = level.untried.subspan(level.untried.size() / 2);
    subtree.choices.assign(given.begin(), given.end());
    level.untried = level.untried.first(level.untried.size() / 2);
    level.fruitful = true;
    lane_.give(std::move(subtree));
    return;
  }
}

}  // namespace graphsieve
