// A connected common subgraph holds a connected part of the query of just the size asked for, and
// the graph then has every feature of that part. The parts are grown unit by unit for all graphs at
// once, and a branch ends when no graph is left that has its features. Its trees do the
// work: adding its cycles removed hardly another graph.

#include "index/connected_screen.h"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <utility>

#include "index/tree_walk.h"

namespace graphsieve {
namespace {

constexpr uint32_t kMostUnits = 64;
// In word operations. Comparing the query with one graph costs about as much.
constexpr int64_t kWorkPerGraph = 4000;
constexpr int64_t kFewGraphs = 16;
constexpr int64_t kWorkPerBranch = 150;

constexpr uint64_t only(uint32_t unit) { return uint64_t{1} << unit; }

}  // namespace

std::optional<ConnectedScreen> ConnectedScreen::make(const SegmentIndex& index,
                                                     const ClassGraph& query, bool by_edges,
                                                     Interrupt& interrupt) {
  // By their ends: the arc's class and the units that it takes.
  std::map<std::pair<uint32_t, uint32_t>, std::pair<uint32_t, Units>> arcs;
  std::vector<Units> units_at(query.vertex_classes.size());
  uint32_t unit_count = 0;
  for (const Edge& edge : query.edges) {
    if (by_edges) {
      if (unit_count == kMostUnits) return std::nullopt;
      for (const uint32_t end : {edge.source, edge.target}) units_at[end] |= only(unit_count);
      ++unit_count;
    }
    for (const uint32_t end : {edge.source, edge.target}) {
      if (units_at[end] != 0) continue;
      if (unit_count == kMostUnits) return std::nullopt;
      units_at[end] = only(unit_count++);
    }
    const Units units =
        by_edges ? only(unit_count - 1) : units_at[edge.source] | units_at[edge.target];
    if (!arcs.try_emplace({edge.source, edge.target}, edge.tag, units).second) return std::nullopt;
    arcs[{edge.target, edge.source}] = {index.classes().reverse[edge.tag], units};
  }

  ConnectedScreen screen(index, interrupt);
  screen.touching_.resize(unit_count);
  SimpleGraphBuffer shape{query.vertex_classes, std::vector<uint32_t>(units_at.size() + 1)};
  std::vector<Units> arc_units;
  for (const auto& [ends, arc] : arcs) {
    ++shape.offsets[ends.first + 1];
    shape.arc_targets.push_back(ends.second);
    shape.arc_kinds.push_back(arc.first);
    arc_units.push_back(arc.second);
    screen.touching_[std::countr_zero(arc.second & units_at[ends.first])] |= units_at[ends.second];
  }
  std::partial_sum(shape.offsets.begin(), shape.offsets.end(), shape.offsets.begin());
  if (!FeatureCounter::has_few_trees(shape.view())) return std::nullopt;
  screen.list_occurrences(shape.view(), arc_units);
  return screen;
}

void ConnectedScreen::list_occurrences(const SimpleGraph& shape, std::span<const Units> arc_units) {
  occurrences_.resize(touching_.size());
  KeyNumbering keys;
  const auto add = [&](Shape tree, uint32_t centre, const TreeArcs& arcs) {
    interrupt_.tick(16);
    Branches branches{};
    Units units = 0;
    for (uint32_t i = 0; i < branch_count(tree); ++i) {
      branches[i] =
          branch_of(shape.arc_kinds[arcs[i]], shape.vertex_kinds[shape.arc_targets[arcs[i]]]);
      units |= arc_units[arcs[i]];
    }
    const FeatureKey key = tree_key(tree, shape.vertex_kinds[centre], branches, index_.classes());
    const uint32_t feature = keys.number(key);
    if (feature == features_.size()) features_.push_back({index_.levels(key)});
    for_each_bit({&units, 1}, [&](uint32_t unit) {
      occurrences_[unit].push_back({units, feature});
    });
  };
  TreeWalk walk(shape, add);
  for (uint32_t centre = 0; centre < shape.vertex_count(); ++centre) {
    walk.from(centre);
    for (uint32_t arc = shape.offsets[centre]; arc < shape.offsets[centre + 1]; ++arc) {
      if (shape.arc_targets[arc] > centre) add(Shape::edge, centre, {arc});
    }
  }
}

bool ConnectedScreen::narrow(MutableBitRow graphs, uint32_t size) {
  size_ = size;
  work_left_ = kWorkPerGraph * (kFewGraphs + static_cast<int64_t>(count_bits(graphs)));
  left_.resize(size + 1);
  words_.resize(size * graphs.size());
  std::vector<Word> all;
  for (uint32_t position = 0; position < graphs.size(); ++position) {
    if (graphs[position] != 0) all.push_back({graphs[position], position});
  }
  left_[0] = all;
  passed_.assign(graphs.size(), 0);
  index_.capped().add_to(passed_);
  Units open = touching_.empty() ? 0 : ~Units{0} >> (kMostUnits - touching_.size());
  while (open != 0 && work_left_ > 0) {
    const uint32_t seed = std::countr_zero(open);
    open &= open - 1;
    if (reaches_size(only(seed), touching_[seed] & open, open)) take(seed, 0, 0, open, 0);
  }
  if (work_left_ <= 0) return false;
  intersect(graphs, passed_);
  return true;
}

// `open` units are neither taken nor ruled out; those of `frontier` touch a taken one.
void ConnectedScreen::grow(Units taken, Units frontier, Units open, uint32_t depth) {
  do {
    const uint32_t unit = std::countr_zero(frontier);
    frontier &= frontier - 1;
    open &= ~only(unit);
    take(unit, taken, frontier, open, depth);
  } while (work_left_ > 0 && reaches_size(taken, frontier, open));
}

void ConnectedScreen::take(uint32_t unit, Units taken, Units frontier, Units open, uint32_t depth) {
  taken |= only(unit);
  const size_t counted = counted_.size();
  bool is_possible = true;
  lists_.clear();
  for (const Occurrence& occurrence : occurrences_[unit]) {
    if ((occurrence.units & ~taken) != 0) continue;
    counted_.push_back(occurrence.feature);
    ++features_[occurrence.feature].times;
    ++features_[occurrence.feature].new_times;
  }
  for (size_t i = counted; i < counted_.size(); ++i) {
    Feature& feature = features_[counted_[i]];
    const uint32_t level = levels_reached(feature.times) - 1;
    const uint32_t before = feature.times - std::exchange(feature.new_times, 0);
    is_possible = is_possible && level < feature.levels.size();
    if (is_possible && kLevels[level] > before) lists_.push_back(bits_of(feature, level));
  }

  const std::span<const Word> before = left_[depth];
  const size_t work = kWorkPerBranch + before.size() * (lists_.size() + 2);
  work_left_ -= static_cast<int64_t>(work);
  interrupt_.tick(work / 4);
  const std::span<Word> room = std::span(words_).subspan(depth * passed_.size(), passed_.size());
  const std::span<const Word> after = is_possible ? keep_listed(before, room) : room.first(0);

  if (depth + 1 == size_) {
    for (const Word& word : after) passed_[word.position] |= word.graphs;
  } else if (!after.empty()) {
    left_[depth + 1] = after;
    grow(taken, frontier | (touching_[unit] & open), open, depth + 1);
  }
  for (; counted_.size() > counted; counted_.pop_back()) --features_[counted_.back()].times;
}

// Those of `words` that have not passed yet and are in all of lists_, taken a few lists at a time.
std::span<const ConnectedScreen::Word> ConnectedScreen::keep_listed(std::span<const Word> words,
                                                                    std::span<Word> room) {
  for (size_t first = 0; first < lists_.size() && !words.empty(); first += 4) {
    const auto list = [&](size_t i) { return lists_[std::min(first + i, lists_.size() - 1)]; };
    const std::array lists{list(0), list(1), list(2), list(3)};
    size_t kept = 0;
    for (const auto [graphs, at] : words) {
      room[kept] = {
          graphs & ~passed_[at] & lists[0][at] & lists[1][at] & lists[2][at] & lists[3][at], at};
      kept += room[kept].graphs != 0 ? 1 : 0;
    }
    words = room.first(kept);
  }
  return words;
}

bool ConnectedScreen::reaches_size(Units taken, Units frontier, Units open) const {
  auto size = static_cast<uint32_t>(std::popcount(taken));
  for (; frontier != 0 && size < size_; ++size) {
    const uint32_t unit = std::countr_zero(frontier);
    open &= ~only(unit);
    frontier = (frontier | touching_[unit]) & open;
  }
  return size == size_;
}

const uint64_t* ConnectedScreen::bits_of(Feature& feature, uint32_t level) {
  const PostingList& list = feature.levels[level];
  if (list.has_bits()) return list.bits();
  feature.expanded.resize(feature.levels.size());
  std::vector<uint64_t>& bits = feature.expanded[level];
  if (bits.empty()) {
    bits.resize(passed_.size());
    list.add_to(bits);
  }
  return bits.data();
}

}  // namespace graphsieve
