// Individualisation and refinement, as in McKay and Piperno, "Practical Graph Isomorphism, II", on
// two graphs at once and with no canonical form. Symmetry is used in three ways. Of twins, one
// stands for all. After an image that took long to refute, those that an automorphism moves it to
// are skipped. And the count is the product, over the levels, of the sizes of their orbits.

#include "match/subgraph/isomorphisms.h"

#include <algorithm>
#include <numeric>

namespace graphsieve {
namespace {

// A shorter refutation is cheaper to repeat than to find an automorphism.
constexpr uint64_t kNodesWorthSaving = 32;

}  // namespace

Isomorphisms::Isomorphisms(const ColouredGraph& left, const ColouredGraph& right, uint64_t& nodes,
                           Interrupt& interrupt)
    : left_(left),
      right_(right),
      nodes_(nodes),
      interrupt_(interrupt),
      partition_(left, right, interrupt),
      mapping_(left.vertex_count()),
      arcs_to_(left.vertex_count(), kNone) {}

bool Isomorphisms::find_first() {
  ++nodes_;
  return partition_.refine_all() && (descend() || advance(0, UINT64_MAX));
}

// Opens a level, or at a leaf says whether it is an isomorphism.
bool Isomorphisms::descend() {
  const uint32_t cell = partition_.first_open_cell(levels_.empty() ? 0 : levels_.back().cell);
  if (cell == kNone) return is_isomorphism();
  const auto members = partition_.left(cell);
  const bool has_twins =
      (!levels_.empty() && levels_.back().has_twins && levels_.back().cell == cell) ||
      std::ranges::all_of(members.subspan(1),
                          [&](uint32_t other) { return are_twins(members[0], other); });
  levels_.push_back({cell, members.back(), partition_.mark(), has_twins});
  return false;
}

// Goes on to the next isomorphism that keeps the choices of the first `floor` levels.
bool Isomorphisms::advance(size_t floor, uint64_t last_node) {
  while (levels_.size() > floor && nodes_ < last_node) {
    Level& level = levels_.back();
    partition_.undo(level.mark);
    if (next_image(level) == kNone) {
      levels_.pop_back();
      continue;
    }
    level.nodes = nodes_++;
    level.found = found_;
    if (!partition_.single_out(level.vertex, level.image) || is_like_barren(level)) continue;
    if (descend()) return true;
  }
  return false;
}

// The first image is whichever lies at hand. The others follow in ascending order.
uint32_t Isomorphisms::next_image(Level& level) {
  const auto images = partition_.right(level.cell);
  if (level.first_image == kNone) return level.first_image = level.image = images.back();
  if (level.found == found_) {
    if (level.has_twins) return kNone;
    if (nodes_ - level.nodes > kNodesWorthSaving) level.barren_image = level.image;
  }
  const bool is_counted = levels_.size() - 1 == counted_level_;
  const uint32_t lowest = level.image == level.first_image ? 0 : level.image + 1;
  interrupt_.tick(images.size());
  level.image = kNone;
  for (const uint32_t image : images) {
    if (image < lowest || image >= level.image || image == level.first_image) continue;
    if (!is_counted || orbit_of(image) != orbit_of(mapping_[level.vertex])) level.image = image;
  }
  return level.image;
}

// Whether swapping two left vertices is an automorphism.
bool Isomorphisms::are_twins(uint32_t a, uint32_t b) const {
  interrupt_.tick(1 + left_.degree(a));
  if (left_.colour_of_vertex(a) != left_.colour_of_vertex(b)) return false;
  if (left_.degree(a) != left_.degree(b)) return false;
  if (const uint32_t kind = left_.kind_between(a, b); kind != kNone) {
    if (left_.arc_colours[kind] != left_.arc_colours[left_.kind_between(b, a)]) return false;
  }
  uint32_t of_b = left_.offsets[b];
  for (uint32_t of_a = left_.offsets[a]; of_a < left_.offsets[a + 1]; ++of_a) {
    if (left_.arc_targets[of_a] == b) continue;
    if (left_.arc_targets[of_b] == a) ++of_b;
    if (left_.arc_targets[of_a] != left_.arc_targets[of_b]) return false;
    if (left_.colour_of_arc(of_a) != left_.colour_of_arc(of_b++)) return false;
  }
  return true;
}

// Refinement trusts sums and stops once the cells are single, so a leaf is checked arc by arc.
bool Isomorphisms::is_isomorphism() {
  for (uint32_t vertex = 0; vertex < mapping_.size(); ++vertex) {
    interrupt_.tick(4 + 2 * uint64_t{left_.degree(vertex)});
    const uint32_t image = partition_.image_of(vertex);
    if (left_.colour_of_vertex(vertex) != right_.colour_of_vertex(image)) return false;
    const uint32_t first = right_.offsets[image];
    const uint32_t end = right_.offsets[image + 1];
    for (uint32_t arc = first; arc < end; ++arc) arcs_to_[right_.arc_targets[arc]] = arc;
    for (uint32_t arc = left_.offsets[vertex]; arc < left_.offsets[vertex + 1]; ++arc) {
      const uint32_t counterpart = arcs_to_[partition_.image_of(left_.arc_targets[arc])];
      if (counterpart < first || counterpart >= end) return false;
      if (left_.colour_of_arc(arc) != right_.colour_of_arc(counterpart)) return false;
    }
  }
  for (uint32_t vertex = 0; vertex < mapping_.size(); ++vertex) {
    mapping_[vertex] = partition_.image_of(vertex);
  }
  ++found_;
  return true;
}

// Whether an automorphism that keeps the earlier images moves the barren one to the present one.
// Searches for one that come to nothing may cost as many nodes in all as the search itself.
bool Isomorphisms::is_like_barren(const Level& level) {
  if (level.barren_image == kNone || is_mirror_ || wasted_nodes_ >= nodes_) return false;
  if (!mirror_) {
    mirror_ = std::make_unique<Isomorphisms>(right_, right_, mirror_nodes_, interrupt_);
    mirror_->is_mirror_ = true;
    mirror_->partition_.refine_all();
    root_mark_ = mirror_->partition_.mark();
  }
  const uint64_t before = mirror_nodes_;
  PairedPartition& mirrored = mirror_->partition_;
  mirrored.undo(root_mark_);
  mirror_->levels_.clear();
  const auto earlier = std::span(levels_).first(levels_.size() - 1);
  mirror_nodes_ += levels_.size();
  const bool is_like =
      std::ranges::all_of(
          earlier, [&](const Level& one) { return mirrored.single_out(one.image, one.image); }) &&
      mirrored.single_out(level.barren_image, level.image) &&
      (mirror_->descend() || mirror_->advance(0, mirror_nodes_ + mapping_.size() + nodes_ / 4));
  if (!is_like) wasted_nodes_ += mirror_nodes_ - before;
  return is_like;
}

uint32_t Isomorphisms::orbit_of(uint32_t image) {
  while (orbits_[image] != image) image = orbits_[image] = orbits_[orbits_[image]];
  return image;
}

// From the deepest level up, so every automorphism seen keeps the images above the level at hand.
Count Isomorphisms::count(uint64_t enough) {
  Count total = 1;
  if (levels_.empty()) return total;
  const std::vector<uint32_t> first = mapping_;
  orbits_.resize(first.size());
  std::iota(orbits_.begin(), orbits_.end(), 0);
  const auto join = [&](uint32_t a, uint32_t b) { orbits_[orbit_of(a)] = orbit_of(b); };
  while (!levels_.empty() && !total.overflowed() && (enough == 0 || total.value() < enough)) {
    counted_level_ = levels_.size() - 1;
    const Level level = levels_.back();
    while (!level.has_twins && advance(counted_level_, UINT64_MAX)) {
      interrupt_.tick(first.size());
      for (uint32_t vertex = 0; vertex < first.size(); ++vertex)
        join(first[vertex], mapping_[vertex]);
      levels_.resize(counted_level_ + 1);
    }
    levels_.resize(counted_level_);
    partition_.undo(level.mark);
    const auto images = partition_.right(level.cell);
    interrupt_.tick(images.size());
    total *= std::ranges::count_if(images, [&](uint32_t image) {
      if (level.has_twins) join(image, level.image);
      return orbit_of(image) == orbit_of(level.image);
    });
  }
  return total;
}

}  // namespace graphsieve
