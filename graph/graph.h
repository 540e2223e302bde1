#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "graph/tag.h"

namespace graphsieve {

/// Stands for "no vertex", "no kind" and the like.
inline constexpr uint32_t kNone = UINT32_MAX;

/// Ends are vertex positions. `tag` numbers an entry of the owner's table: a graph's tags or a
/// pattern's predicates.
struct Edge {
  uint32_t source = 0;
  uint32_t target = 0;
  uint32_t tag = 0;
  bool operator==(const Edge&) const = default;
};

/// The text of a molecule, or of a query for molecules.
struct SourceText {
  // Stored: these numbers never change.
  enum class Format : uint8_t { none = 0, smiles = 1, molfile = 2, smarts = 3 };
  Format format = Format::none;
  std::string text;
  /// The molecule on one line, where `text` is not that already.
  std::string smiles;

  const std::string& as_smiles() const { return format == Format::molfile ? smiles : text; }
  bool operator==(const SourceText&) const = default;
};

/// A graph as its user gave it: order, loops and parallel edges are all kept. Whether edges have a
/// direction is a fact of the collection.
struct Graph {
  /// Empty until a graph without a name is stored.
  std::string id;
  std::vector<Tag> tags;
  /// By vertex position: an entry of `tags`.
  std::vector<uint32_t> vertex_tags;
  /// By vertex position; empty when vertices go by their positions alone.
  std::vector<std::string> vertex_names;
  std::vector<Edge> edges;
  /// Returned, never matched.
  Attributes properties;
  SourceText source;

  uint32_t vertex_count() const { return static_cast<uint32_t>(vertex_tags.size()); }
  const Tag& vertex_tag(uint32_t vertex) const { return tags[vertex_tags[vertex]]; }
  bool operator==(const Graph&) const = default;
};

/// Assembles a Graph, keeping each distinct tag once.
class GraphBuilder {
 public:
  /// Returns the new vertex's position.
  uint32_t add_vertex(const Tag& tag, std::string_view name = {});
  /// The ends may be added later.
  void add_edge(uint32_t source, uint32_t target, const Tag& tag);
  /// For the id, properties and source.
  Graph& graph() { return graph_; }
  /// Hands over the graph and starts afresh. Refuses an edge to a vertex that was never added.
  Graph finish();

 private:
  Graph graph_;
  TagInterner tags_;
};

/// Refuses text that cannot be (part of) a graph's id. `role` names it in the message.
void check_id(std::string_view id, std::string_view role = "the id");

/// Refuses a graph with an edge to a vertex that it does not have.
void check_edge_ends(const Graph& graph);

/// Drops each edge that repeats an earlier one exactly and returns how many those were.
size_t merge_repeated_edges(Graph& graph, bool directed);

}  // namespace graphsieve
