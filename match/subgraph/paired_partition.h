#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "graph/interrupt.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// A simple graph whose kinds have colours, which an isomorphism must keep. A view.
struct ColouredGraph : SimpleGraph {
  /// By kind. They should look random, because sums of them are compared.
  std::span<const uint64_t> vertex_colours;
  std::span<const uint64_t> arc_colours;

  uint64_t colour_of_vertex(uint32_t vertex) const { return vertex_colours[vertex_kinds[vertex]]; }
  uint64_t colour_of_arc(uint32_t arc) const { return arc_colours[arc_kinds[arc]]; }
};

/// Colour refinement of two graphs of one size, in step. The vertices of each lie in a row, and
/// both rows are cut at the same positions into *cells*, each named by its first position. Every
/// isomorphism that keeps the pairs singled out so far maps each cell to its counterpart.
/// Memory is linear, and refining takes O(m log n) steps, each part of a sort.
class PairedPartition {
 public:
  PairedPartition(const ColouredGraph& left, const ColouredGraph& right, Interrupt& interrupt);

  /// The first refinement. It, like single_out(), returns false if no isomorphism is left.
  bool refine_all();
  /// Maps a left vertex to a right one.
  bool single_out(uint32_t left, uint32_t right);

  size_t mark() const { return splits_.size(); }
  /// Brings back the cells of that time, though in another inner order.
  void undo(size_t mark);

  /// The first cell from `cell` on that has several vertices, or kNone.
  uint32_t first_open_cell(uint32_t cell) const;
  std::span<const uint32_t> left(uint32_t cell) const { return members(sides_[0], cell); }
  std::span<const uint32_t> right(uint32_t cell) const { return members(sides_[1], cell); }
  /// Once no cell is open.
  uint32_t image_of(uint32_t left) const { return sides_[1].row[sides_[0].positions[left]]; }

 private:
  struct Touch {
    uint32_t cell;
    uint32_t vertex;
    uint64_t key;
  };
  struct Side {
    ColouredGraph graph;
    std::vector<uint32_t> row;
    /// By vertex.
    std::vector<uint32_t> positions;
    std::vector<uint32_t> cells;
    std::vector<uint64_t> keys;
    std::vector<Touch> touched;
  };
  struct Split {
    uint32_t cell;
    uint32_t piece;
  };

  std::span<const uint32_t> members(const Side& side, uint32_t cell) const {
    return std::span(side.row).subspan(cell, ends_[cell] - cell);
  }
  bool is_discrete() const { return splits_.size() + 1 == ends_.size(); }
  bool refine();
  uint64_t touch_neighbours(Side& side, uint32_t cell);
  bool split_touched();
  void split_cell(size_t first, size_t end);
  void enqueue(uint32_t cell);

  Interrupt& interrupt_;
  std::array<Side, 2> sides_;
  /// By cell.
  std::vector<uint32_t> ends_;
  std::vector<uint8_t> is_queued_;
  std::vector<uint32_t> queue_;
  std::vector<Split> splits_;
};

}  // namespace graphsieve
