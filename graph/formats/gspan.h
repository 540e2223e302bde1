#pragma once

#include <set>
#include <string>

#include "graph/formats/format.h"

namespace graphsieve {

/// `t/v/e` text; docs/formats.md has its dialects.
extern const Format kGspanFormat;

/// Appends the graph as `t/v/e` text.
void write_gspan(const Graph& graph, std::string& out);
/// Adds what that text does not keep.
void add_gspan_losses(const Graph& graph, bool directed, std::set<std::string>& losses);

}  // namespace graphsieve
