#pragma once

#include <string_view>

#include "graph/graph.h"
#include "storage/catalog.h"

namespace graphsieve {

/// The graph of a record, with its structure also if it is a molecule. The bytes may be any:
/// this throws unless they are a record that ingest could have stored in such a collection.
Graph graph_of_record(std::string_view record, Content content);

}  // namespace graphsieve
