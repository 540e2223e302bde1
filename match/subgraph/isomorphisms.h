#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "match/subgraph/count.h"
#include "match/subgraph/paired_partition.h"

namespace graphsieve {

/// Finds the isomorphisms between two graphs with equally many vertices and arcs, one by one.
class Isomorphisms {
 public:
  /// Counts its nodes in `nodes`.
  Isomorphisms(const ColouredGraph& left, const ColouredGraph& right, uint64_t& nodes,
               Interrupt& interrupt);

  bool find_first();
  bool find_next() { return advance(0, UINT64_MAX); }
  /// By left vertex, after a call that found one.
  std::span<const uint32_t> mapping() const { return mapping_; }
  /// How many there are, straight after find_first() has found one. May stop at `enough` or more.
  Count count(uint64_t enough);

 private:
  /// The choice of an image for one vertex of a cell.
  struct Level {
    uint32_t cell;
    uint32_t vertex;
    /// The partition's, before the choice.
    size_t mark;
    /// Any two left vertices of the cell can trade places, so all images fare alike.
    bool has_twins;
    uint32_t first_image = kNone;
    uint32_t image = kNone;
    /// An image that took long to refute.
    uint32_t barren_image = kNone;
    /// The counts when `image` was chosen.
    uint64_t nodes = 0;
    uint64_t found = 0;
  };

  bool advance(size_t floor, uint64_t last_node);
  bool descend();
  uint32_t next_image(Level& level);
  bool are_twins(uint32_t a, uint32_t b) const;
  bool is_isomorphism();
  bool is_like_barren(const Level& level);
  uint32_t orbit_of(uint32_t image);

  ColouredGraph left_;
  ColouredGraph right_;
  uint64_t& nodes_;
  Interrupt& interrupt_;
  PairedPartition partition_;
  std::vector<Level> levels_;
  std::vector<uint32_t> mapping_;
  uint64_t found_ = 0;
  /// By right vertex: the latest arc to it that is_isomorphism() saw.
  std::vector<uint32_t> arcs_to_;

  /// While counting: a union-find forest of the right vertices, under the automorphisms seen so
  /// far.
  std::vector<uint32_t> orbits_;
  size_t counted_level_ = SIZE_MAX;

  /// Looks for automorphisms of the right graph. It has no mirror of its own.
  std::unique_ptr<Isomorphisms> mirror_;
  bool is_mirror_ = false;
  size_t root_mark_ = 0;
  uint64_t mirror_nodes_ = 0;
  uint64_t wasted_nodes_ = 0;
};

}  // namespace graphsieve
