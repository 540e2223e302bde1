#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "graph/formats/reader.h"
#include "graph/formats/vertex_names.h"

namespace graphsieve {

/// Assembles a graph whose edges call their ends by name, and may come before them.
class NamedGraph {
 public:
  void add_vertex(std::string_view name, const Tag& tag, uint64_t line);
  void add_edge(std::string_view source, std::string_view target, const Tag& tag, uint64_t line);

  uint32_t vertex_count() const { return static_cast<uint32_t>(vertices_.size()); }
  /// Of those added so far.
  std::vector<Edge>& edges() { return builder_.graph().edges; }
  /// Whether every end is the name of a vertex.
  bool knows_every_end() const;

  enum class Ends { names, positions };
  /// Gives the record its vertices and edges, or a problem. Call once.
  void finish(FileRecord& record, Ends ends = Ends::names);

 private:
  struct Mention {
    uint32_t position = kNone;
    uint64_t line = 0;
  };

  uint32_t mention(std::string_view name, uint64_t line);

  VertexNames names_;
  // By the number of the name.
  std::vector<Mention> mentions_;
  // By position, the number of the name. Edges hold those numbers too until finish().
  std::vector<uint32_t> vertices_;
  GraphBuilder builder_;
  uint32_t first_repeat_ = kNone;
  uint64_t first_repeat_line_ = 0;
};

}  // namespace graphsieve
