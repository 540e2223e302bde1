// Forward checking in the manner of McCreesh, Prosser and Trimble, "The Glasgow Subgraph Solver".
// Mapping a vertex builds one mask for each of its relations, so narrowing another's domain is one
// AND whatever the two have to do with each other. Vertices are weighted by their failures, after
// Boussemart, Hemery, Lecoutre and Sais, "Boosting Systematic Search by Weighting Constraints".

#include "match/subgraph/forward_checking.h"

#include <algorithm>
#include <cmath>

#include "graph/hash.h"

namespace graphsieve {
namespace {

// Each run may fail this many times as often as the one before.
constexpr double kGrowth = 1.2;
// So that a vertex with no unmapped neighbour still has a score.
constexpr float kLeastNeighbours = 0.01F;

}  // namespace

ForwardChecking::ForwardChecking(const DenseModel& model, const PairRelations& relations,
                                 const Plan& plan, uint32_t failures_in_first_run,
                                 Interrupt& interrupt)
    : model_(model),
      relations_(relations),
      plan_(plan),
      failures_in_first_run_(failures_in_first_run),
      restarts_(failures_in_first_run != 0),
      interrupt_(interrupt),
      last_vertices_(std::max(plan.counted_steps, 1U)),
      frames_(plan.steps.size() + 1),
      untried_(plan.steps.size(), 64 * model.words),
      all_different_(model.shape.vertex_count(), model.words),
      weights_(plan.steps.size(), 1),
      preferences_(restarts_ ? model.graph.vertex_count() : 0) {
  size_t most_relations = 0;
  for (uint32_t vertex = 0; vertex < plan.steps.size(); ++vertex) {
    most_relations = std::max(most_relations, relations.of(vertex).size());
  }
  masks_.reset(most_relations, 64 * model.words);
  levels_.reserve(plan.steps.size());
}

template <typename Rows>
void ForwardChecking::fill_masks(Rows rows, uint32_t vertex, uint32_t image) {
  uint64_t* mask = masks_[0].data();
  for (const Relation relation : relations_.of(vertex)) {
    if (relation.slot != Relation::kApart) {
      rows.copy(mask, model_.reached(relation.slot, image));
    } else {
      rows.fill(mask, ~uint64_t{0});
      if (model_.is_induced) rows.subtract(mask, model_.neighbours(image));
      clear_bit({mask, rows.words()}, image);
    }
    if (relation.paths != 0) rows.intersect(mask, relations_.near(relation.paths, image));
    if (relation.order == Relation::Order::above) rows.keep_above(mask, image);
    if (relation.order == Relation::Order::below) rows.keep_below(mask, image);
    mask += rows.words();
  }
}

// Maps the vertex at `place`, and leaves the domains of the others in `to`. False at a dead end.
template <typename Rows>
bool ForwardChecking::narrow(Rows rows, const DomainFrame& from, uint32_t place, uint32_t image,
                             DomainFrame& to) {
  const uint32_t vertex = from.entries[place].vertex;
  images_[vertex] = image;
  fill_masks(rows, vertex, image);
  const uint32_t count = from.count;
  to.resize(count - 1, rows.words());
  const uint16_t* numbers = relations_.numbers(vertex);
  const uint64_t* masks = masks_[0].data();
  const DomainFrame::Entry* entries = from.entries.data();
  const uint64_t* domains = from.words.data();
  DomainFrame::Entry* entry = to.entries.data();
  uint64_t* domain = to.words.data();
  uint32_t failed = kNone;
  bool has_forced = false;
  for (uint32_t i = 0; i < count; ++i) {
    if (i == place) continue;
    const uint32_t other = entries[i].vertex;
    rows.both(domain, domains + i * rows.words(), masks + numbers[other] * rows.words());
    const uint32_t size = rows.count(domain);
    if (size == 0) {
      failed = other;
      break;
    }
    has_forced |= size == 1;
    *entry++ = {other, size};
    domain += rows.words();
  }
  if (failed == kNone) {
    if (!nogoods_.propagate(rows, vertex, images_, to)) return false;
    if (!has_forced) failed = all_different_.propagate(rows, to);
    if (failed == kNone) return true;
  }
  if (restarts_) {
    weights_[vertex] += 1;
    weights_[failed] += 1;
  }
  return false;
}

// Few images and many unmapped neighbours, so those that constrain no other come last. Every other
// run goes by failures too, and more by the images: neither rule is best everywhere.
// Vertices that a formula counts are never chosen.
uint32_t ForwardChecking::most_constrained(const DomainFrame& frame) const {
  const uint32_t places = frame.count - (last_vertices_ > 1 ? last_vertices_ : 0);
  uint32_t best = 0;
  float best_score = 0;
  for (uint32_t place = 0; place < places; ++place) {
    const DomainFrame::Entry entry = frame.entries[place];
    if (entry.size == 1) return place;
    const auto size = static_cast<float>(entry.size);
    const float neighbours = static_cast<float>(open_neighbours_[entry.vertex]) + kLeastNeighbours;
    const float score =
        runs_ % 2 == 0 ? neighbours / size : neighbours * weights_[entry.vertex] / (size * size);
    if (score > best_score) {
      best = place;
      best_score = score;
    }
  }
  return best;
}

void ForwardChecking::set_open_neighbours(uint32_t vertex, int change) {
  for (const uint32_t other : model_.shape.neighbours(vertex)) open_neighbours_[other] += change;
}

template <typename Rows>
void ForwardChecking::open(Rows rows, uint32_t frame, uint32_t place) {
  const DomainFrame::Entry entry = frames_[frame].entries[place];
  rows.copy(untried_[levels_.size()].data(), frames_[frame].domain(rows, place));
  levels_.push_back({entry.vertex, frame, place, entry.size, entry.size > 1});
  set_open_neighbours(entry.vertex, -1);
}

// A vertex whose image must be the lowest of k does best in the lowest k-th of its domain.
template <typename Rows>
uint32_t ForwardChecking::pick_image(Rows rows, Level& level) {
  const MutableBitRow untried(untried_[levels_.size() - 1].data(), rows.words());
  uint32_t choices = restarts_ ? level.untried_count / (relations_.followers(level.vertex) + 1) : 0;
  uint32_t best = kNone;
  for (size_t i = 0; i < rows.words() && (best == kNone || choices != 0); ++i) {
    for (uint64_t word = untried[i]; word != 0; word &= word - 1) {
      const auto image = static_cast<uint32_t>(64 * i + std::countr_zero(word));
      if (best == kNone || preferences_[image] > preferences_[best]) best = image;
      if (choices == 0 || --choices == 0) break;
    }
  }
  clear_bit(untried, best);
  --level.untried_count;
  return best;
}

bool ForwardChecking::finish(const DomainFrame& frame, BitRow images, Collector& collector) {
  if (plan_.counted_steps != 0) return collector.take_counted_steps(frame.entries[0].size);
  bool goes_on = true;
  uint32_t& last_image = images_[frame.entries[0].vertex];
  for_each_bit(images, [&](uint32_t image) {
    interrupt_.tick(images_.size());
    last_image = image;
    goes_on = goes_on && collector.take(images_);
  });
  last_image = kNone;
  return goes_on;
}

// Gives the vertex of the deepest level an image. Returns the frame below, or kNone at a dead end.
template <typename Rows>
uint32_t ForwardChecking::try_image(Rows rows, uint32_t image) {
  const Level& level = levels_.back();
  if (!narrow(rows, frames_[level.frame], level.place, image, frames_[level.frame + 1]))
    return kNone;
  if (level.untried_count != 0) return level.frame + 1;
  // A run of forced vertices needs no more than two frames.
  std::swap(frames_[level.frame], frames_[level.frame + 1]);
  return level.frame;
}

template <typename Rows>
Progress ForwardChecking::search(Rows rows, int64_t work, Collector& collector, Tally& tally) {
  // Goes on from the domains in a frame. False if the collector wants no more.
  const auto descend = [&](uint32_t number) {
    const DomainFrame& frame = frames_[number];
    if (frame.count == last_vertices_) {
      return finish(frame, {frame.words.data(), rows.words()}, collector);
    }
    const bool is_pinned = levels_.size() < pinned_.size();
    open(rows, number,
         is_pinned ? frame.place_of(pinned_[levels_.size()]) : most_constrained(frame));
    return true;
  };
  if (levels_.empty() && !descend(0)) return Progress::ended;

  while (!levels_.empty()) {
    Level& level = levels_.back();
    if (level.untried_count == 0) {
      images_[level.vertex] = kNone;
      set_open_neighbours(level.vertex, 1);
      levels_.pop_back();
      continue;
    }
    if (work <= 0 || failures_left_ == 0) return Progress::paused;
    ++tally.nodes;
    work -= int64_t{frames_[level.frame].count} * work_per_domain(rows.words());
    const uint32_t frame = try_image(rows, pick_image(rows, level));
    if (frame == kNone) {
      --failures_left_;
    } else if (!descend(frame)) {
      break;
    }
  }
  return Progress::ended;
}

Progress ForwardChecking::advance(int64_t work, Collector& collector, Tally& tally) {
  if (failures_left_ == 0) restart();
  if (is_exhausted_) return Progress::ended;
  return with_wide_rows(model_.instructions, model_.words,
                        [&](auto rows) { return search(rows, work, collector, tally); });
}

// Opens the levels of a path, as far down as its images hold.
template <typename Rows>
void ForwardChecking::follow(Rows rows, const SearchPath& path) {
  uint32_t frame = 0;
  for (const PathLevel& level : path) {
    interrupt_.tick(frames_[frame].count * rows.words());
    open(rows, frame, frames_[frame].place_of(level.vertex));
    const MutableBitRow untried = untried_[levels_.size() - 1];
    const bool goes_on = level.image != kNone && has_bit(untried, level.image);
    intersect(untried, level.untried);
    levels_.back().untried_count = static_cast<uint32_t>(count_bits(untried));
    frame = goes_on ? try_image(rows, level.image) : kNone;
    if (frame == kNone) return;
  }
}

void ForwardChecking::start(const SearchPath& path, bool is_part) {
  const auto size = static_cast<uint32_t>(plan_.steps.size());
  levels_.clear();
  nogoods_.clear(size);
  images_.assign(size, kNone);
  open_neighbours_.clear();
  for (uint32_t vertex = 0; vertex < size; ++vertex) {
    open_neighbours_.push_back(static_cast<int32_t>(model_.shape.degree(vertex)));
  }
  pinned_.clear();
  for (size_t i = 0; is_part && restarts_ && i < path.size(); ++i)
    pinned_.push_back(path[i].vertex);
  failures_per_run_ = failures_in_first_run_;
  failures_left_ = UINT64_MAX;

  with_wide_rows(model_.instructions, model_.words, [&](auto rows) {
    root_.resize(size, rows.words());
    for (uint32_t place = 0; place < size; ++place) {
      const uint32_t vertex = plan_.steps[place].vertex;
      rows.copy(root_.domain(rows, place), relations_.domains()[vertex].data());
      root_.entries[place] = {vertex, rows.count(root_.domain(rows, place))};
    }
    is_exhausted_ = all_different_.propagate(rows, root_) != kNone;
    if (is_exhausted_) return;
    begin_run();
    follow(rows, path);
  });
}

void ForwardChecking::begin_run() {
  frames_[0] = root_;
  if (!restarts_) return;
  failures_left_ = static_cast<uint64_t>(failures_per_run_);
  failures_per_run_ *= kGrowth;
  // Each further neighbour doubles the odds of an image: Gumbel noise from a fixed seed.
  ++runs_;
  for (uint32_t image = 0; image < preferences_.size(); ++image) {
    const float uniform = (static_cast<float>(mix(mix(runs_) + image) >> 41) + 0.5F) / (1 << 23);
    preferences_[image] =
        static_cast<float>(model_.graph.degree(image)) - std::log2(-std::log2(uniform));
  }
}

// The deepest level is between two images. Every other is trying one.
void ForwardChecking::restart() {
  std::vector<Nogoods::Link> chain;
  for (size_t depth = 0; depth < levels_.size(); ++depth) {
    const Level& level = levels_[depth];
    if (level.had_choice) {
      const BitRow untried = untried_[depth];
      chain.push_back({level.vertex, images_[level.vertex], {untried.begin(), untried.end()}});
      if (depth + 1 < levels_.size()) set_bit(chain.back().remaining, images_[level.vertex]);
    }
    images_[level.vertex] = kNone;
    set_open_neighbours(level.vertex, 1);
  }
  levels_.clear();
  interrupt_.tick(root_.words.size() + 16 * preferences_.size());
  if (!chain.empty()) {
    with_wide_rows(InstructionSet::portable, model_.words, [&](auto rows) {
      is_exhausted_ = !root_.keep(rows, root_.place_of(chain[0].vertex), chain[0].remaining.data());
    });
    nogoods_.add(std::move(chain));
  }
  begin_run();
}

// The deepest level keeps its images, or this search might be left with none.
std::optional<Subtree> ForwardChecking::give_away() {
  Subtree subtree;
  for (size_t depth = 0; depth + 1 < levels_.size(); ++depth) {
    Level& level = levels_[depth];
    subtree.vertices.push_back(level.vertex);
    if (level.untried_count != 0) {
      subtree.choices = take_higher_half(untried_[depth]);
      level.untried_count /= 2;
      if (subtree.vertices.size() > pinned_.size() && restarts_) pinned_ = subtree.vertices;
      return subtree;
    }
    subtree.images.push_back(images_[level.vertex]);
  }
  return std::nullopt;
}

}  // namespace graphsieve
