// A cell in the queue splits the others by the arcs that their vertices have to it. Of the pieces
// of a cell that has had its turn, the largest can be left out: Hopcroft's rule, as in Berkholz,
// Bonsma and Grohe, "Tight Lower and Upper Bounds for the Complexity of Canonical Colour
// Refinement". A vertex's arcs are summed into one key, so a clash can only leave a cell unsplit.

#include "match/subgraph/paired_partition.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

namespace graphsieve {
namespace {

constexpr size_t kLongestSortWithoutTicks = 1 << 14;

}  // namespace

PairedPartition::PairedPartition(const ColouredGraph& left, const ColouredGraph& right,
                                 Interrupt& interrupt)
    : interrupt_(interrupt), ends_(left.vertex_count()), is_queued_(left.vertex_count()) {
  const uint32_t size = left.vertex_count();
  sides_[0].graph = left;
  sides_[1].graph = right;
  for (Side& side : sides_) {
    interrupt.tick(size);
    side.row.resize(size);
    std::iota(side.row.begin(), side.row.end(), 0);
    side.positions = side.row;
    interrupt.tick(size);
    side.cells.resize(size);
    side.keys.resize(size);
    side.touched.reserve(size);
  }
  ends_[0] = size;
  splits_.reserve(size);
}

bool PairedPartition::refine_all() {
  for (Side& side : sides_) {
    for (uint32_t vertex = 0; vertex < ends_.size(); ++vertex) {
      interrupt_.tick();
      side.touched.push_back(
          {0, vertex, side.graph.colour_of_vertex(vertex) + side.graph.degree(vertex)});
    }
  }
  enqueue(0);
  return split_touched() && refine();
}

bool PairedPartition::single_out(uint32_t left, uint32_t right) {
  sides_[0].touched.assign(1, {sides_[0].cells[left], left, 0});
  sides_[1].touched.assign(1, {sides_[1].cells[right], right, 0});
  return split_touched() && refine();
}

void PairedPartition::enqueue(uint32_t cell) {
  if (std::exchange(is_queued_[cell], 1) == 0) queue_.push_back(cell);
}

bool PairedPartition::refine() {
  bool agree = true;
  while (!queue_.empty()) {
    const uint32_t cell = queue_.back();
    queue_.pop_back();
    is_queued_[cell] = 0;
    if (!agree || is_discrete()) continue;
    agree =
        touch_neighbours(sides_[0], cell) == touch_neighbours(sides_[1], cell) && split_touched();
  }
  return agree;
}

// Lists the neighbours that lie in open cells, and returns a checksum of the rest.
uint64_t PairedPartition::touch_neighbours(Side& side, uint32_t cell) {
  const ColouredGraph& graph = side.graph;
  uint64_t checksum = 0;
  side.touched.clear();
  for (const uint32_t vertex : members(side, cell)) {
    interrupt_.tick(2 + 2 * uint64_t{graph.degree(vertex)});
    for (uint32_t arc = graph.offsets[vertex]; arc < graph.offsets[vertex + 1]; ++arc) {
      const uint32_t target = graph.arc_targets[arc];
      const uint32_t home = side.cells[target];
      // Small enough that no sum of them comes back to 0.
      const uint64_t weight = (graph.colour_of_arc(arc) >> 32) | 1;
      if (ends_[home] == home + 1) {
        checksum += weight * (uint64_t{home} * home + 1);
        continue;
      }
      if (side.keys[target] == 0) side.touched.push_back({home, target, 0});
      side.keys[target] += weight;
    }
  }
  for (Touch& touch : side.touched) touch.key = std::exchange(side.keys[touch.vertex], 0);
  return checksum;
}

bool PairedPartition::split_touched() {
  const auto rank = [](const Touch& touch) { return std::tie(touch.cell, touch.key); };
  const std::vector<Touch>& touched = sides_[0].touched;
  if (touched.size() != sides_[1].touched.size()) return false;
  const uint64_t ticks = touched.size() > kLongestSortWithoutTicks ? 1 : 0;
  for (Side& side : sides_) {
    interrupt_.tick(8 * touched.size());
    std::ranges::sort(side.touched, [&](const Touch& a, const Touch& b) {
      if (ticks != 0) interrupt_.tick();
      return rank(a) < rank(b);
    });
  }
  if (!std::ranges::equal(touched, sides_[1].touched, {}, rank, rank)) return false;
  for (size_t first = 0, end = 0; first < touched.size(); first = end) {
    while (end < touched.size() && touched[end].cell == touched[first].cell) ++end;
    split_cell(first, end);
  }
  return true;
}

// The touched vertices move to the end of their cell, in order of key.
void PairedPartition::split_cell(size_t first, size_t end) {
  const std::vector<Touch>& touched = sides_[0].touched;
  const uint32_t cell = touched[first].cell;
  const uint32_t cell_end = ends_[cell];
  auto position = static_cast<uint32_t>(cell_end - (end - first));
  if (position == cell && touched[first].key == touched[end - 1].key) return;

  uint32_t piece = cell;
  for (size_t i = first; i < end; ++i, ++position) {
    interrupt_.tick(4);
    if (position != cell && (i == first || touched[i].key != touched[i - 1].key)) {
      splits_.push_back({cell, position});
      ends_[std::exchange(piece, position)] = position;
    }
    for (Side& side : sides_) {
      const uint32_t vertex = side.touched[i].vertex;
      const uint32_t displaced = std::exchange(side.row[position], vertex);
      side.row[side.positions[vertex]] = displaced;
      side.positions[displaced] = std::exchange(side.positions[vertex], position);
      side.cells[vertex] = piece;
    }
  }
  ends_[piece] = cell_end;

  uint32_t largest = cell;
  for (piece = cell; is_queued_[cell] == 0 && piece != cell_end; piece = ends_[piece]) {
    if (ends_[piece] - piece > ends_[largest] - largest) largest = piece;
  }
  for (piece = cell; piece != cell_end; piece = ends_[piece]) {
    if (piece != largest) enqueue(piece);
  }
}

void PairedPartition::undo(size_t mark) {
  for (; splits_.size() > mark; splits_.pop_back()) {
    const Split split = splits_.back();
    interrupt_.tick(ends_[split.piece] - split.piece);
    for (Side& side : sides_) {
      for (const uint32_t vertex : members(side, split.piece)) side.cells[vertex] = split.cell;
    }
    ends_[split.cell] = std::max(ends_[split.cell], ends_[split.piece]);
  }
}

uint32_t PairedPartition::first_open_cell(uint32_t cell) const {
  if (is_discrete()) return kNone;
  for (; ends_[cell] == cell + 1; ++cell) interrupt_.tick();
  return cell;
}

}  // namespace graphsieve
