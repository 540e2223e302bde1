#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/bit_matrix.h"
#include "graph/kind_table.h"
#include "graph/pattern.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// Which kinds of a run of graphs each kind of a pattern may map to. Labels, wildcards, attribute
/// tests, directions, loops and parallel edges all end here, so matchers know none of them.
/// Immutable, so safe to share among threads. Its arguments must outlive it.
class AllowedKinds {
 public:
  /// The tags of `pattern_kinds` number entries of `predicates`.
  AllowedKinds(const Kinds& pattern_kinds, std::span<const Predicate> predicates,
               const KindTable& table, Meaning meaning, Interrupt& interrupt);

  BitRow vertices(uint32_t pattern_kind) const { return vertices_[pattern_kind]; }
  BitRow edges(uint32_t pattern_kind) const { return edges_[pattern_kind]; }

  /// The edges of a graph's bundle that a pattern's bundle covers when it maps there. Among
  /// parallel edges that would serve equally, it takes those whose tags sort first.
  std::vector<Strand> covered(uint32_t pattern_kind, uint32_t graph_kind) const;

  const Kinds& pattern_kinds() const { return pattern_kinds_; }
  const KindTable& table() const { return table_; }
  Meaning meaning() const { return meaning_; }

 private:
  bool bundle_fits(uint32_t pattern_kind, uint32_t graph_kind) const;
  bool strand_fits(const Strand& wanted, const Strand& present) const {
    return wanted.direction == present.direction && accepted_tags_.test(wanted.tag, present.tag);
  }

  const Kinds& pattern_kinds_;
  const KindTable& table_;
  Meaning meaning_;
  BitMatrix accepted_tags_;
  BitMatrix vertices_;
  BitMatrix edges_;
};

/// A pattern as matchers and the index see it, for one run of graphs. A view: it owns nothing.
///
/// A mapping sends pattern vertices to distinct vertices of a SimpleGraph so that every vertex and
/// arc lands on an allowed kind. For `induced` and `exact`, no two vertices that are apart in
/// `shape` may land on adjacent ones; for `exact`, the vertex counts are equal too.
struct CompiledPattern {
  SimpleGraph shape;
  const AllowedKinds* allowed = nullptr;

  Meaning meaning() const { return allowed->meaning(); }
  const Kinds& graph_kinds() const { return allowed->table().kinds(); }
  /// The graph kinds that a vertex of the pattern may map to.
  BitRow vertex_kinds(uint32_t vertex) const {
    return allowed->vertices(shape.vertex_kinds[vertex]);
  }
  /// The graph kinds that an arc of `shape` may map to.
  BitRow arc_kinds(uint32_t arc) const { return allowed->edges(shape.arc_kinds[arc]); }

  /// Whether the sizes alone leave a mapping possible.
  bool fits_size(uint32_t vertices, uint32_t pairs) const {
    if (meaning() == Meaning::exact) {
      return vertices == shape.vertex_count() && pairs == shape.arc_count() / 2;
    }
    return vertices >= shape.vertex_count() && pairs >= shape.arc_count() / 2;
  }
};

/// The part of compiling that is the same for every run of graphs. Safe to share among threads.
class PatternShape {
 public:
  /// Refuses a pattern with no vertex.
  PatternShape(Pattern pattern, bool directed, Interrupt& interrupt);

  const Pattern& pattern() const { return pattern_; }
  SimpleGraph shape() const { return shape_.view(); }
  /// Where a predicate involves anchored patterns, this allows every kind that might satisfy it.
  AllowedKinds allowed_in(const KindTable& table, Meaning meaning, Interrupt& interrupt) const {
    return {kinds_, anchored_.empty() ? pattern_.predicates : relaxed_, table, meaning, interrupt};
  }
  /// Parallel to the pattern's.
  const std::vector<PatternShape>& anchored() const { return anchored_; }

 private:
  Pattern pattern_;
  Kinds kinds_;
  SimpleGraphBuffer shape_;
  std::vector<PatternShape> anchored_;
  std::vector<Predicate> relaxed_;
};

}  // namespace graphsieve
