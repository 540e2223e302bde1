#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph/graph.h"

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
  bool operator==(const Predicate&) const = default;
};

/// What to look for: a graph whose vertices and edges carry predicates in place of tags.
struct Pattern {
  /// Symmetry is found only among vertices and edges that share an entry.
  std::vector<Predicate> predicates;
  /// By vertex position: an entry of `predicates`.
  std::vector<uint32_t> vertex_predicates;
  std::vector<Edge> edges;

  uint32_t vertex_count() const { return static_cast<uint32_t>(vertex_predicates.size()); }
};

/// Requires the tag's label, if it has one, and equal values for the attributes it has.
Predicate predicate_from(const Tag& tag);

/// The graph read as a pattern, each tag by predicate_from().
Pattern pattern_from(const Graph& graph);

}  // namespace graphsieve
