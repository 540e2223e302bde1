#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.h"

namespace graphsieve {

/// The start of a stored record: what removing its graph needs to know.
struct RecordHead {
  std::string id;
  /// Recognises a graph without a name when its file is loaded again; 0 for a named one.
  uint64_t origin = 0;
  uint64_t vertex_count = 0;
  uint64_t edge_count = 0;
};

/// All of a graph but its id. A graph with a source text is kept as that text, without structure.
std::string encode_record_body(const Graph& graph);
std::string encode_record(const RecordHead& head, std::string_view body);

RecordHead decode_record_head(std::string_view record);
Graph decode_record(std::string_view record);
/// The id, properties and source alone.
Graph decode_record_details(std::string_view record);
std::vector<std::string> decode_vertex_names(std::string_view record);

}  // namespace graphsieve
