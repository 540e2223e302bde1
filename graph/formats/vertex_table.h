#pragma once

#include "graph/formats/reader.h"
#include "graph/formats/vertex_names.h"

namespace graphsieve {

/// Adds a vertex to `builder`, and its name to `names`, for each row of the options' vertex table.
/// Refuses a bad table, naming it and the line. Returns whether its first row was taken as a vertex
/// only for want of a sign that it is a header.
bool read_vertex_table(const ReadOptions& options, VertexNames& names, GraphBuilder& builder);

}  // namespace graphsieve
