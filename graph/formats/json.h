#pragma once

#include <string>

#include "graph/formats/format.h"

namespace graphsieve {

/// Node-link JSON, and JSON Lines with a graph or molecule a line; see docs/formats-graphs.md.
/// The two read alike, but in JSON Lines a first line that is not JSON is only one bad record.
extern const Format kJsonFormat;
extern const Format kJsonLinesFormat;

/// Appends the graph or molecule as a line, which reads back with nothing lost.
void write_json_line(const Graph& graph, bool directed, std::string& out);

}  // namespace graphsieve
