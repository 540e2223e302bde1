#include "match/subgraph/ordered_walk.h"

#include <algorithm>

namespace graphsieve {
namespace {

// Past this step, candidates are few and steps are many, so induced mappings are checked by image.
constexpr uint32_t kStepsCheckedByRow = 24;
// What a node costs besides its rows.
constexpr int64_t kWorkPerNode = 16;

template <typename Rows>
uint32_t pop_lowest(Rows rows, uint64_t* row) {
  for (size_t i = 0; i < rows.words(); ++i) {
    if (row[i] == 0) continue;
    const auto bit = static_cast<uint32_t>(64 * i + std::countr_zero(row[i]));
    row[i] &= row[i] - 1;
    return bit;
  }
  return kNone;
}

}  // namespace

OrderedWalk::OrderedWalk(const DenseModel& model, const Plan& plan)
    : model_(model),
      plan_(plan),
      last_step_(static_cast<uint32_t>(plan.steps.size() - std::max(plan.counted_steps, 1U))),
      untried_(plan.steps.size(), 64 * model.words),
      images_(plan.steps.size()) {
  links_.reserve(plan.links.size());
  for (const Plan::Link& link : plan.links) {
    links_.push_back({model.reached(model.slots.of_pattern_kind(link.kind), 0), link.step});
  }
  for (uint32_t step = 0; step <= last_step_ && step < kStepsCheckedByRow; ++step) {
    apart_.push_back(model.is_induced ? (1U << step) - 1 : 0);
    for (const Plan::Link& link : plan.links_of(step)) apart_[step] &= ~(1U << link.step);
  }
}

void OrderedWalk::start(const SearchPath& path) {
  used_.assign(model_.words, 0);
  std::ranges::copy(model_.domains[plan_.steps[0].vertex], untried_[0].begin());
  step_ = 0;
  for (const PathLevel& level : path) {
    std::ranges::copy(level.untried, untried_[step_].begin());
    if (level.image == kNone) break;
    images_[step_++] = level.image;
    set_bit(used_, level.image);
  }
}

// Finds the candidates of a step, and says whether there are any.
template <typename Rows>
bool OrderedWalk::open(Rows rows, uint32_t step, int64_t& work) {
  const Plan::Step& planned = plan_.steps[step];
  uint64_t* candidates = untried_[step].data();
  const auto words = static_cast<int64_t>(rows.words());
  work -= kWorkPerNode + words * (2 + planned.link_count);
  rows.only_first(candidates, model_.domains[planned.vertex].data(), used_.data());
  for (const Link& link : std::span(links_).subspan(planned.first_link, planned.link_count)) {
    rows.intersect(candidates, link.matrix + images_[link.step] * rows.words());
  }
  if (planned.above != kNone) rows.keep_above(candidates, images_[planned.above]);
  if (!rows.any(candidates)) return false;
  if (!model_.is_induced || planned.link_count == step) return true;

  if (step < kStepsCheckedByRow) {
    work -= words * step;
    for (uint32_t apart = apart_[step]; apart != 0; apart &= apart - 1) {
      rows.subtract(candidates, model_.neighbours(images_[std::countr_zero(apart)]));
    }
  } else {
    for_each_bit({candidates, rows.words()}, [&](uint32_t image) {
      work -= words;
      if (rows.count_both(model_.neighbours(image), used_.data()) != planned.link_count) {
        clear_bit({candidates, rows.words()}, image);
      }
    });
  }
  return rows.any(candidates);
}

// Hands over the mappings that the candidates of the last step complete.
bool OrderedWalk::finish(Collector& collector, int64_t& work) {
  bool goes_on = true;
  for_each_bit(untried_[last_step_], [&](uint32_t image) {
    work -= kWorkPerNode + last_step_;
    images_[last_step_] = image;
    goes_on = goes_on && collector.take_steps(images_.data());
  });
  return goes_on;
}

template <typename Rows>
Progress OrderedWalk::walk(Rows rows, int64_t work, Collector& collector, Tally& tally) {
  const auto take_last = [&] {
    return plan_.counted_steps != 0
               ? collector.take_counted_steps(rows.count(untried_[last_step_].data()))
               : finish(collector, work);
  };
  if (step_ == last_step_) {
    ++tally.nodes;
    take_last();
    return Progress::ended;
  }
  while (work > 0) {
    const uint32_t image = pop_lowest(rows, untried_[step_].data());
    if (image == kNone) {
      if (step_ == 0) return Progress::ended;
      clear_bit(used_, images_[--step_]);
      continue;
    }
    ++tally.nodes;
    roots_ += step_ == 0 ? 1 : 0;
    images_[step_] = image;
    set_bit(used_, image);
    if (open(rows, step_ + 1, work)) {
      if (step_ + 1 != last_step_) {
        ++step_;
        continue;
      }
      if (!take_last()) return Progress::ended;
    }
    clear_bit(used_, image);
  }
  return Progress::paused;
}

Progress OrderedWalk::advance(int64_t work, Collector& collector, Tally& tally) {
  return with_wide_rows(model_.instructions, model_.words,
                        [&](auto rows) { return walk(rows, work, collector, tally); });
}

// The deepest step keeps its images, or this walk might be left with none.
std::optional<Subtree> OrderedWalk::give_away() {
  Subtree subtree;
  for (uint32_t step = 0; step < step_; ++step) {
    subtree.vertices.push_back(plan_.steps[step].vertex);
    subtree.choices = take_higher_half(untried_[step]);
    if (!subtree.choices.empty()) return subtree;
    subtree.images.push_back(images_[step]);
  }
  return std::nullopt;
}

SearchPath OrderedWalk::path() const {
  SearchPath path;
  for (uint32_t step = 0; step <= step_; ++step) {
    path.push_back({plan_.steps[step].vertex,
                    step < step_ ? images_[step] : kNone,
                    {untried_[step].begin(), untried_[step].end()}});
  }
  return path;
}

}  // namespace graphsieve
