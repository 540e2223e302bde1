#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "match/subgraph/algorithm.h"
#include "match/subgraph/instance.h"

namespace graphsieve {

/// A vertex of a treedepth forest: each edge of its subgraph joins a vertex to an ancestor.
struct ForestVertex {
  uint32_t vertex = 0;
  uint8_t depth = 0;
  /// Its colour as one bit, among those of the forest.
  uint8_t colour = 0;
  /// A bit for each pattern vertex that may map to it.
  uint8_t roles = 0;
};

/// The dynamic programme of section 1.5 of Rapavá's thesis (see bounded_expansion.cc).
class ForestProgramme {
 public:
  static constexpr uint32_t kMostVertices = BoundedExpansionOptions::kMostPatternVertices;

  explicit ForestProgramme(Instance& instance);

  /// Hands the instance the mappings into the forest that use all its colours. `forest` is in
  /// preorder. False if the instance has had enough. Refuses a table that grows too large.
  bool run(std::span<const ForestVertex> forest);

 private:
  // The partial mappings that agree in all that the rest of the walk can see.
  struct Function {
    // Four bits for each pattern vertex: the depth of its image on the path, kDone or kUnmapped.
    uint32_t places;
    uint8_t colours;
    uint8_t unmapped;
    // How they came about, or kNone for the empty mapping. Only for listing.
    uint32_t derivation;
    Count ways;
  };
  // Those of `earlier` with `vertex` sent to `other`; or if it is kNone, with those of `other`.
  struct Derivation {
    uint32_t earlier;
    uint32_t vertex;
    uint32_t other;
  };

  void enter(const ForestVertex& entered, uint8_t colours_ahead, size_t vertices_ahead);
  bool is_admissible(const Function& function, uint32_t vertex) const;
  void leave();
  uint32_t derive(Derivation derivation);
  bool list(uint32_t derivation);

  Instance& instance_;
  uint32_t size_;
  bool lists_;
  // By pattern vertex: its neighbours as bits, and the kinds of its arcs or kNone.
  std::array<uint8_t, kMostVertices> neighbours_{};
  std::array<std::array<uint32_t, kMostVertices>, kMostVertices> pattern_kinds_{};

  uint8_t all_colours_ = 0;
  std::vector<uint32_t> path_;
  // By depth: the kind of the arc from the vertex being entered to the path, or kNone.
  std::array<uint32_t, kMostVertices> kinds_to_path_{};
  std::vector<Function> table_;
  std::vector<Function> next_table_;
  std::vector<Derivation> derivations_;
  std::vector<uint8_t> colours_after_;
  std::vector<uint32_t> mapping_;
};

}  // namespace graphsieve
