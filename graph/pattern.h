#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/orientation.h"

namespace graphsieve {

/// What a mapping must preserve.
enum class Meaning : uint8_t {
  /// Every pattern edge has its own matching edge.
  subgraph,
  /// Also, no further edge or loop lies among the mapped vertices.
  induced,
  /// Induced and onto.
  exact,
};

/// A test of one vertex's or edge's tag. The default accepts every tag.
struct Predicate {
  enum class Test : uint8_t {
    all_of,
    any_of,
    none_of,
    /// The label is `text`.
    label,
    /// The attribute with key `text` is present and so compares with `value`.
    equal,
    less,
    greater,
    /// For a vertex: the owning pattern's anchored pattern number `value` occurs in the graph with
    /// its first vertex there.
    anchored,
  };

  Test test = Test::all_of;
  std::string text;
  Value value;
  std::vector<Predicate> operands;

  static Predicate has_label(std::string_view label) {
    return {Test::label, std::string(label), {}, {}};
  }
  static Predicate attribute(Test test, std::string key, Value value) {
    return {test, std::move(key), std::move(value), {}};
  }
  static Predicate combine(Test test, std::vector<Predicate> operands) {
    return {test, {}, {}, std::move(operands)};
  }
  uint32_t anchored_number() const { return static_cast<uint32_t>(std::get<int64_t>(value)); }
  bool involves_anchored() const;
  bool operator==(const Predicate&) const = default;
};

/// What to look for: a graph whose vertices and edges carry predicates in place of tags.
struct Pattern {
  /// Symmetry is found only among vertices and edges that share an entry.
  std::vector<Predicate> predicates;
  /// By vertex position: an entry of `predicates`.
  std::vector<uint32_t> vertex_predicates;
  std::vector<Edge> edges;
  std::vector<Pattern> anchored;
  std::vector<Orientation> orientations;
  /// For `exact` alone: the vertices of a graph that satisfy this count as absent.
  std::optional<Predicate> overlooked;
  /// Advice for whoever wrote it.
  std::vector<std::string> hints;

  uint32_t vertex_count() const { return static_cast<uint32_t>(vertex_predicates.size()); }
  /// The entry of `predicates` that equals `predicate`, which is added if there is none.
  uint32_t number_of(Predicate predicate);
  /// The predicate that holds where `inner` occurs with its first vertex.
  Predicate anchor(Pattern inner);
  bool operator==(const Pattern&) const = default;
};

/// Requires the tag's label, if it has one, and equal values for the attributes it has.
Predicate predicate_from(const Tag& tag);

/// The graph read as a pattern, each tag by predicate_from().
Pattern pattern_from(const Graph& graph);

}  // namespace graphsieve
