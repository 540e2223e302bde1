#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// For each pattern vertex, the vertices of one graph that may be its image: never fewer than
/// those that are. The pattern and the interrupt must outlive it.
class CandidateSets {
 public:
  CandidateSets(const CompiledPattern& pattern, Interrupt& interrupt)
      : pattern_(pattern), interrupt_(interrupt) {}

  /// Returns false if the sets show that no mapping exists. `graph` must outlive their use.
  bool compute(const SimpleGraph& graph);

  bool contains(uint32_t vertex, uint32_t image) const {
    return is_stored_ ? sets_.test(vertex, image) : fits_alone(vertex, image);
  }

  /// The most candidates that `vertex` may have.
  size_t most_of(uint32_t vertex) const {
    return is_stored_ ? sizes_[vertex] : graph_.vertex_count();
  }

  /// Visits the candidates of `vertex` in ascending order. Only if most_of() is less than all.
  template <typename Visit>
  void for_each(uint32_t vertex, Visit&& visit) const {
    for_each_bit(sets_[vertex], visit);
  }

  /// How seldom each pattern vertex finds an image, as make_plan() takes it.
  std::vector<float> rarity() const;

 private:
  bool fits_alone(uint32_t vertex, uint32_t image) const {
    return has_bit(pattern_.vertex_kinds(vertex), graph_.vertex_kinds[image]) &&
           fits_degree(vertex, image);
  }
  bool fits_degree(uint32_t vertex, uint32_t image) const {
    const uint32_t needed = pattern_.shape.degree(vertex);
    const uint32_t degree = graph_.degree(image);
    return pattern_.meaning() == Meaning::exact ? degree == needed : degree >= needed;
  }
  std::vector<uint64_t> with_kinds(BitRow kinds) const;
  void fill();
  bool is_supported(uint32_t vertex, uint32_t image);
  bool refine();
  bool have_distinct_images() const;

  const CompiledPattern& pattern_;
  Interrupt& interrupt_;
  SimpleGraph graph_;
  /// False where a bit for each pair of vertices would be too many; then kind and degree decide.
  bool is_stored_ = false;
  BitMatrix sets_;
  std::vector<size_t> sizes_;
  /// The candidates of any neighbour of the vertex that is being refined.
  std::vector<uint64_t> near_;
  /// The kinds that any of its arcs allows.
  std::vector<uint64_t> near_kinds_;
  std::vector<uint32_t> unserved_arcs_;
};

}  // namespace graphsieve
