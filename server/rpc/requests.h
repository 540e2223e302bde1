#pragma once

// Reads the parts that several requests share. Each function refuses what is invalid.

#include "graph/chem/query.h"
#include "graph/error.h"
#include "graph/pattern.h"
#include "graphsieve/v1/graph.pb.h"
#include "server/rpc/call.h"
#include "server/search_target.h"

namespace graphsieve {

/// The value of the enum `To` with the number of an API enum's value, up to the last that is known.
template <typename To, typename From>
To enum_from(From value, From last, const char* field) {
  if (value < 0 || value > last)
    refuse("{} has the unknown value {}", field, static_cast<int>(value));
  return static_cast<To>(value);
}

CollectionSpec spec_from(std::string name, v1::Content content, bool directed);

/// A graph for a collection like `spec`.
Graph graph_from(const v1::Graph& message, const CollectionSpec& spec, const Limits& limits);

/// The most vertices in the graphs of one batch or target. A few bytes can claim any number.
uint64_t most_vertices_together(const Limits& limits);

/// What graph_from() cost, as Interrupt::tick() counts.
uint64_t work_of_reading(const Graph& graph);

/// A pattern to seek in a collection like `spec`.
Pattern pattern_from(const v1::Pattern& message, const CollectionSpec& spec, const Limits& limits,
                     const QueryOptions& options);
/// The same message read as a graph in its own right, to be compared with stored ones.
Graph query_graph_from(const v1::Pattern& message, const CollectionSpec& spec,
                       const Limits& limits);
/// The names of its vertices. It never refuses: an invalid pattern has none.
std::vector<std::string> variables_within(const v1::Pattern& message, const Limits& limits);

SearchTarget target_from(const v1::Target& message, const Call& call);

}  // namespace graphsieve
