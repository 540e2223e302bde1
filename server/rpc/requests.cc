#include "server/rpc/requests.h"

#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

void check_direction(const v1::Pattern& message, const CollectionSpec& spec) {
  const auto stated = enum_from<v1::Direction>(message.direction(), v1::Direction_MAX, "direction");
  if (stated == v1::DIRECTION_UNSPECIFIED || (stated == v1::DIRECTION_DIRECTED) == spec.directed) {
    return;
  }
  const auto word = [](bool directed) { return directed ? "directed" : "undirected"; };
  refuse("the pattern is {}, but the graphs searched are {}; read it as they are with --{}",
         word(!spec.directed), word(spec.directed), word(spec.directed));
}

}  // namespace

CollectionSpec spec_from(std::string name, v1::Content content, bool directed) {
  return {std::move(name), enum_from<Content>(content, v1::Content_MAX, "content"), directed};
}

Graph graph_from(const v1::Graph& message, const CollectionSpec& /*spec*/) {
  return from_message(message);
}

Graph query_graph_from(const v1::Pattern& message, const CollectionSpec& spec) {
  check_direction(message, spec);
  if (!message.has_graph()) refuse("the pattern is empty");
  return from_message(message.graph());
}

Pattern pattern_from(const v1::Pattern& message, const CollectionSpec& spec) {
  return pattern_from(query_graph_from(message, spec));
}

SearchTarget target_from(const v1::Target& message, Backend backend,
                         const std::function<bool()>& is_cancelled) {
  if (message.has_collection())
    return SearchTarget(backend.database().snapshot(message.collection()));
  if (!message.has_inline_graphs()) refuse("the target needs a collection or inline graphs");

  const v1::InlineGraphs& sent = message.inline_graphs();
  const CollectionSpec spec = spec_from({}, sent.content(), sent.directed());
  Interrupt interrupt([&] {
    if (is_cancelled()) throw Interrupted{};
  });
  std::vector<Graph> graphs;
  uint64_t vertices = 0;
  for (const v1::Graph& graph : sent.graphs()) {
    vertices += vertex_count_of(graph);
    if (vertices > kMostVertices) refuse("the inline graphs have over {} vertices", kMostVertices);
    try {
      graphs.push_back(graph_from(graph, spec));
    } catch (const Error& error) {
      refuse("graph {}: {}", graphs.size(), error.what());
    }
    interrupt.tick(uint64_t{64} * (1 + graphs.back().vertex_count()));
  }
  return {spec, std::move(graphs), interrupt};
}

double timeout_from(double seconds) {
  if (!(seconds >= 0)) refuse("timeout_seconds is {}, but must be 0 or more", seconds);
  return seconds;
}

}  // namespace graphsieve
