#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "graph/kind_table.h"
#include "graph/packed_graphs.h"
#include "graph/pattern_labels.h"

namespace graphsieve {

/// All that a common subgraph compares: a graph with a number for each label. Loops and parallel
/// edges stand as given, and an edge's `tag` is its label's number.
struct LabelledGraph {
  std::vector<uint32_t> vertex_labels;
  std::vector<Edge> edges;

  uint32_t vertex_count() const { return static_cast<uint32_t>(vertex_labels.size()); }
};

/// A query graph, and the numbering of labels that it shares with the graphs it is compared to.
/// "No label" is a label of its own, and attributes play no part. Immutable.
class LabelledQuery {
 public:
  /// The number of every label that the query lacks.
  static constexpr uint32_t kForeign = 0;

  /// With `tells_rings`, an edge whose attribute "ring" is true differs from one whose is not.
  LabelledQuery(const Graph& graph, bool directed, bool tells_rings, Interrupt& interrupt,
                IgnoredLabels ignored = {});

  /// Its vertices and edges keep their positions.
  const LabelledGraph& graph() const { return graph_; }
  bool is_directed() const { return directed_; }
  /// Label numbers are below this.
  uint32_t label_count() const { return static_cast<uint32_t>(is_ring_.size()); }
  bool is_ring(uint32_t label) const { return is_ring_[label]; }

  uint32_t label_of(const Tag& tag, bool of_edge) const;
  LabelledGraph relabel(const Graph& other) const;

 private:
  using Key = std::tuple<std::optional<std::string>, bool>;
  Key key_of(const Tag& tag, bool of_edge) const;

  bool directed_;
  bool tells_rings_;
  IgnoredLabels ignored_;
  std::map<Key, uint32_t> numbers_;
  std::vector<bool> is_ring_{false};
  LabelledGraph graph_;
};

/// Reads the graphs of one packed run in a query's labels. One thread uses it at a time.
class Relabeller {
 public:
  /// `table` must outlive it.
  Relabeller(const LabelledQuery& query, const KindTable& table, Interrupt& interrupt);

  uint32_t vertex_label(uint32_t vertex_kind) const { return vertex_labels_[vertex_kind]; }
  /// For a position in Kinds::strands.
  uint32_t strand_label(uint32_t strand) const { return strand_labels_[strand]; }
  /// Whether the run has no loop and no parallel or opposed edges.
  bool is_plain() const { return is_plain_; }
  /// The result is valid until the next call.
  const LabelledGraph& read(PackedGraph packed, Interrupt& interrupt);

 private:
  void add_bundle(uint32_t from, uint32_t to, uint32_t edge_kind);

  const Kinds& kinds_;
  std::vector<uint32_t> vertex_labels_;
  std::vector<uint32_t> strand_labels_;
  bool is_plain_ = true;
  SimpleGraphBuffer unused_;
  LabelledGraph graph_;
};

}  // namespace graphsieve
