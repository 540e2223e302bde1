#pragma once

#include <cstdint>
#include <functional>

#include "graph/graph.h"
#include "graphsieve/v1/graph.pb.h"

namespace graphsieve {

/// The most vertices that one graph, or one batch of graphs, may have.
inline constexpr uint64_t kMostVertices = uint64_t{1} << 27;
inline constexpr uint64_t kMostEdges = uint64_t{1} << 29;

/// As the message states or implies it.
uint64_t vertex_count_of(const v1::Graph& message);

/// Refuses a message that is not a graph, and says why. A molecule stays unparsed, as the source.
Graph from_message(const v1::Graph& message);
Value value_of(const v1::Attribute& message);
Attributes from_messages(const google::protobuf::RepeatedPtrField<v1::Attribute>& messages);

/// A graph that has a source text goes as that text.
void to_message(const Graph& graph, v1::Graph& message);
void to_message(const Graph& graph, v1::Pattern& message);
void to_messages(const Attributes& attributes,
                 google::protobuf::RepeatedPtrField<v1::Attribute>& messages);

/// Hands `whole` to `take` in pieces of about a megabyte at most, which merge back to it.
/// `take` may move from the piece.
void split_into_pieces(v1::Graph whole,
                       const std::function<void(v1::Graph& piece, bool continues)>& take);

}  // namespace graphsieve
