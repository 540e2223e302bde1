#include "match/subgraph/candidate_matrix.h"

#include <algorithm>
#include <map>

#include "graph/error.h"

namespace graphsieve {
namespace {

constexpr uint64_t kMostCells = uint64_t{1} << 27;
constexpr uint64_t kMostCellsInCopies = uint64_t{1} << 32;
constexpr uint64_t kMostAdjacencyWords = uint64_t{1} << 22;

struct Degrees {
  uint32_t all = 0;
  uint32_t out = 0;
  uint32_t in = 0;
};

Degrees degrees_of(const OrientedGraph& graph, uint32_t vertex) {
  Degrees degrees{.all = graph.degree(vertex)};
  for (uint32_t arc = graph.offsets[vertex]; arc < graph.offsets[vertex + 1]; ++arc) {
    degrees.out += (graph.ways(arc) & kOut) != 0 ? 1 : 0;
    degrees.in += (graph.ways(arc) & kIn) != 0 ? 1 : 0;
  }
  return degrees;
}

}  // namespace

CandidateMatrix::CandidateMatrix(Instance& instance, Memory memory)
    : instance_(instance), memory_(memory) {
  const SimpleGraph& pattern = instance.pattern();
  std::map<uint32_t, uint32_t> slots;
  for (uint32_t vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
    instance.interrupt().tick(1 + 16 * pattern.degree(vertex));
    for (uint32_t arc = pattern.offsets[vertex]; arc < pattern.offsets[vertex + 1]; ++arc) {
      const auto [slot, is_new] = slots.try_emplace(pattern.arc_kinds[arc], slots.size());
      if (is_new) slot_kinds_.push_back(slot->first);
      arcs_.push_back({slot->second, pattern.arc_targets[arc]});
    }
    std::sort(arcs_.begin() + pattern.offsets[vertex], arcs_.end());
  }
  changed_rows_.resize(pattern.vertex_count());
  is_changed_.resize(pattern.vertex_count());
  trail_marks_.resize(pattern.vertex_count());
  if (memory == Memory::copies) copies_.resize(pattern.vertex_count());
}

void CandidateMatrix::refuse_if_too_large() const {
  const uint64_t rows = instance_.pattern().vertex_count();
  const uint64_t columns = instance_.graph().vertex_count();
  if (rows * columns > kMostCells ||
      (memory_ == Memory::copies && rows * rows * columns > kMostCellsInCopies)) {
    refuse(
        "a pattern of {} vertices and a graph of {} are too large for Ullmann's matrices; "
        "use --algorithm auto",
        rows, columns);
  }
}

bool CandidateMatrix::start() {
  refuse_if_too_large();
  const OrientedGraph& graph = instance_.graph();
  const uint32_t rows = instance_.pattern().vertex_count();
  stride_ = words_for(graph.vertex_count());
  words_.assign(rows * stride_, 0);
  taken_.assign(stride_, 0);
  support_.resize(stride_);
  chosen_.assign(rows, kNone);
  depth_ = 0;
  trail_.clear();

  std::vector<Degrees> wanted(rows);
  for (uint32_t row = 0; row < rows; ++row) wanted[row] = degrees_of(instance_.pattern(), row);
  for (uint32_t column = 0; column < graph.vertex_count(); ++column) {
    instance_.interrupt().tick(rows + graph.degree(column));
    const Degrees present = degrees_of(graph, column);
    for (uint32_t row = 0; row < rows; ++row) {
      if (instance_.suffices(wanted[row].all, present.all) &&
          instance_.suffices(wanted[row].out, present.out) &&
          instance_.suffices(wanted[row].in, present.in) && instance_.vertex_fits(row, column)) {
        set_bit(row_of(row), column);
      }
    }
  }
  for (uint32_t row = 0; row < rows; ++row) {
    if (!any_bit(row_of(row))) return false;
    changed_rows_[row] = row;
    is_changed_[row] = 1;
  }
  first_changed_ = 0;
  changed_count_ = rows;
  build_adjacency();
  return refine();
}

void CandidateMatrix::build_adjacency() {
  const SimpleGraph& graph = instance_.graph();
  const uint64_t words = graph.vertex_count() * stride_;
  const bool pays =
      uint64_t{4} * graph.arc_count() >= words && slot_kinds_.size() * words <= kMostAdjacencyWords;
  adjacency_.reset(pays ? slot_kinds_.size() * graph.vertex_count() : 0, graph.vertex_count());
  for (size_t row = 0; row < adjacency_.rows(); ++row) {
    const uint32_t kind = slot_kinds_[row / graph.vertex_count()];
    const uint32_t vertex = row % graph.vertex_count();
    instance_.interrupt().tick(1 + graph.degree(vertex));
    for (uint32_t arc = graph.offsets[vertex]; arc < graph.offsets[vertex + 1]; ++arc) {
      if (instance_.arc_fits(kind, graph.arc_kinds[arc])) {
        set_bit(adjacency_[row], graph.arc_targets[arc]);
      }
    }
  }
}

uint32_t CandidateMatrix::next_free_column(uint32_t row, uint32_t least) const {
  const BitRow ones = row_of(row);
  uint64_t mask = ~uint64_t{0} << (least % 64);
  for (size_t word = least / 64; word < stride_; ++word, mask = ~uint64_t{0}) {
    const uint64_t free = ones[word] & ~taken_[word] & mask;
    if (free != 0) return static_cast<uint32_t>(word * 64 + std::countr_zero(free));
  }
  return kNone;
}

void CandidateMatrix::choose(uint32_t row, uint32_t column) {
  if (memory_ == Memory::copies) {
    instance_.interrupt().tick(words_.size() / 4);
    copies_[depth_] = words_;
  }
  trail_marks_[depth_++] = trail_.size();
  std::ranges::fill(support_, 0);
  set_bit(support_, column);
  confine(row, support_);
  chosen_[row] = column;
  set_bit(taken_, column);
}

void CandidateMatrix::restore(uint32_t row) {
  --depth_;
  // The copy is made anew by the next choice, so it can be handed over.
  if (memory_ == Memory::copies) words_.swap(copies_[depth_]);
  for (; trail_.size() > trail_marks_[depth_]; trail_.pop_back()) {
    words_[trail_.back().word] = trail_.back().before;
  }
  clear_bit(taken_, chosen_[row]);
  chosen_[row] = kNone;
  forget_changed_rows();
}

void CandidateMatrix::forget_changed_rows() {
  if (changed_count_ != 0) std::ranges::fill(is_changed_, 0);
  changed_count_ = 0;
}

bool CandidateMatrix::confine(uint32_t row, BitRow allowed) {
  instance_.interrupt().tick(stride_);
  const MutableBitRow ones = row_of(row);
  uint64_t lost = 0;
  uint64_t kept = 0;
  for (size_t word = 0; word < ones.size(); ++word) {
    lost |= ones[word] & ~allowed[word];
    kept |= ones[word] & allowed[word];
  }
  if (kept == 0) return false;
  if (lost == 0) return true;

  if (memory_ == Memory::trail && depth_ != 0) {
    for (size_t word = 0; word < ones.size(); ++word) {
      if ((ones[word] & ~allowed[word]) != 0) trail_.push_back({row * stride_ + word, ones[word]});
    }
  }
  intersect(ones, allowed);
  if (is_changed_[row] == 0) {
    is_changed_[row] = 1;
    changed_rows_[(first_changed_ + changed_count_++) % changed_rows_.size()] = row;
  }
  return true;
}

// The columns that some 1 of the row reaches by an arc that fits the slot.
void CandidateMatrix::gather_support(uint32_t row, uint32_t slot) {
  const SimpleGraph& graph = instance_.graph();
  const MutableBitRow support = support_;
  std::ranges::fill(support, 0);
  for_each_bit(row_of(row), [&](uint32_t column) {
    if (adjacency_.rows() != 0) {
      instance_.interrupt().tick(1 + support.size() / 4);
      unite(support, adjacency_[size_t{slot} * graph.vertex_count() + column]);
      return;
    }
    instance_.interrupt().tick(1 + graph.degree(column));
    for (uint32_t arc = graph.offsets[column]; arc < graph.offsets[column + 1]; ++arc) {
      if (instance_.arc_fits(slot_kinds_[slot], graph.arc_kinds[arc])) {
        set_bit(support, graph.arc_targets[arc]);
      }
    }
  });
}

// A chosen row needs no check: its neighbours were confined to its column's when it was chosen.
bool CandidateMatrix::confine_neighbours(uint32_t row) {
  const SimpleGraph& pattern = instance_.pattern();
  uint32_t gathered_slot = kNone;
  for (uint32_t index = pattern.offsets[row]; index < pattern.offsets[row + 1]; ++index) {
    const Arc arc = arcs_[index];
    if (chosen_[arc.target] != kNone) continue;
    if (arc.slot != gathered_slot) gather_support(row, arc.slot);
    gathered_slot = arc.slot;
    if (!confine(arc.target, support_)) return false;
  }
  return true;
}

bool CandidateMatrix::refine() {
  while (changed_count_ != 0) {
    const uint32_t row = changed_rows_[first_changed_];
    first_changed_ = (first_changed_ + 1) % changed_rows_.size();
    --changed_count_;
    is_changed_[row] = 0;
    if (!confine_neighbours(row)) return false;
  }
  return true;
}

}  // namespace graphsieve
