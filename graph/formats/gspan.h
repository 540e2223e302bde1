#pragma once

#include <string>

#include "graph/formats/format.h"

namespace graphsieve {

/// `t/v/e` text; docs/formats.md has its dialects.
extern const Format kGspanFormat;

/// Appends the graph as `t/v/e` text, which has no room for attributes or properties.
void write_gspan(const Graph& graph, std::string& out);

}  // namespace graphsieve
