#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <unordered_set>
#include <vector>

#include "graph/graph.h"

namespace graphsieve {

/// Counts the labels and attributes of the graphs of a file, to tell the user what was understood.
class LabelCensus {
 public:
  /// Of the vertices, or of the edges.
  struct Part {
    uint64_t elements = 0;
    uint64_t labelled = 0;
    /// Hashes of the labels, up to a bound.
    std::unordered_set<size_t> labels;
    /// The first few.
    std::set<std::string> keys;

    /// Like "age, city".
    std::string listed_keys() const;
  };

  void add(const Graph& graph);
  const Part& vertices() const { return vertices_; }
  const Part& edges() const { return edges_; }

  /// Like "3 vertex labels, no edge labels".
  std::string summary() const;
  /// Whether nearly every vertex has a label of its own.
  bool has_display_names() const;

 private:
  void count_tags(const Graph& graph, Part& part);

  Part vertices_;
  Part edges_;
  std::vector<uint32_t> uses_;
};

}  // namespace graphsieve
