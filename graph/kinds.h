#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "graph/graph.h"
#include "graph/interrupt.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// Which way an edge points, seen from one of its ends. Loops and undirected edges point no way.
/// Stored: these numbers never change.
enum class Direction : uint8_t { none = 0, out = 1, in = 2 };

/// One edge of a bundle.
struct Strand {
  uint32_t tag = 0;
  Direction direction = Direction::none;
  auto operator<=>(const Strand&) const = default;
};

struct VertexKind {
  uint32_t tag = 0;
  /// The edge kind that its loops form, or kNone.
  uint32_t loops = kNone;
  /// How many vertices are of this kind.
  uint64_t count = 0;
};

struct EdgeKind {
  uint32_t first_strand = 0;
  uint32_t strand_count = 0;
  /// The same bundle seen from its other end.
  uint32_t reverse = 0;
  /// How many arcs are of this kind.
  uint64_t count = 0;
};

/// The distinct vertices (tag and loops) and bundles (all edges between two vertices) of some
/// graphs, numbered from 0. With these numbers in their place, every graph is a simple graph.
struct Kinds {
  std::vector<VertexKind> vertices;
  std::vector<EdgeKind> edges;
  std::vector<Strand> strands;

  /// In ascending order; empty for kNone.
  std::span<const Strand> bundle(uint32_t edge_kind) const {
    if (edge_kind == kNone) return {};
    return {strands.data() + edges[edge_kind].first_strand, edges[edge_kind].strand_count};
  }
};

/// Hands out kinds. It sees tags as numbers only, so it serves graphs and patterns alike.
class KindInterner {
 public:
  uint32_t vertex_kind(uint32_t tag, uint32_t loops);
  /// Sorts `bundle`.
  uint32_t edge_kind(std::span<Strand> bundle);

  /// Writes the simple form of a graph to `out`. Its tag t is interned as `tag_numbers[t]`.
  void simplify(std::span<const uint32_t> vertex_tags, std::span<const Edge> edges,
                std::span<const uint32_t> tag_numbers, bool directed, SimpleGraphBuffer& out,
                Interrupt& interrupt);

  Kinds& kinds() { return kinds_; }

 private:
  struct Arc {
    uint32_t target;
    Strand strand;
  };

  uint32_t& slot_of(std::span<const Strand> bundle);
  uint32_t append(std::span<const Strand> bundle);
  void group_arcs_by_source(std::span<const Edge> edges, std::span<const uint32_t> tag_numbers,
                            bool directed, std::vector<uint32_t>& ends, Interrupt& interrupt);

  Kinds kinds_;
  std::vector<uint32_t> loopless_kinds_;
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> looped_kinds_;
  std::vector<uint32_t> single_edge_kinds_;
  std::map<std::vector<Strand>, uint32_t> bundle_kinds_;
  std::vector<Arc> arcs_;
  std::vector<Strand> bundle_;
};

}  // namespace graphsieve
