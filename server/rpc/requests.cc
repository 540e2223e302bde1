#include "server/rpc/requests.h"

#include "graph/chem/molecule.h"
#include "proto/convert/graph_messages.h"
#include "proto/convert/pattern_messages.h"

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

void check_size(const char* what, uint64_t amount, const char* unit, uint64_t limit) {
  if (exceeds(amount, limit)) {
    refuse("the {0} has {1} {2}, but the server's --max-{0}-{2} is {3}", what, amount, unit, limit);
  }
}

void check_graph_size(uint64_t vertices, uint64_t edges, const Limits& limits) {
  check_size("graph", vertices, "vertices", limits.graph_vertices);
  check_size("graph", edges, "edges", limits.graph_edges);
}

void check_fits(const v1::Pattern& message, const CollectionSpec& spec, const Limits& limits) {
  if (limits.pattern_bytes != 0) {
    check_size("pattern", message.ByteSizeLong(), "bytes", limits.pattern_bytes);
  }
  check_size("pattern", vertex_count_of(message.graph()), "vertices", limits.pattern_vertices);
  check_direction(message, spec);
  if (message.form_case() == v1::Pattern::FORM_NOT_SET) refuse("the pattern is empty");
  if (is_chemical(message) && spec.content != Content::molecules) {
    refuse("SMILES, SMARTS and molfiles search molecules, but these are plain graphs");
  }
}

}  // namespace

CollectionSpec spec_from(std::string name, v1::Content content, bool directed) {
  if (content == v1::CONTENT_MOLECULES && directed) refuse("molecules cannot be directed");
  return {std::move(name), enum_from<Content>(content, v1::Content_MAX, "content"), directed};
}

Graph graph_from(const v1::Graph& message, const CollectionSpec& spec, const Limits& limits) {
  check_graph_size(vertex_count_of(message), message.edge_sources_size(), limits);
  if (limits.graph_bytes != 0)
    check_size("graph", message.ByteSizeLong(), "bytes", limits.graph_bytes);
  Graph given = from_message(message);
  if (spec.content == Content::graphs) {
    if (message.has_molecule()) refuse("this is a molecule, but the collection holds plain graphs");
    return given;
  }
  if (!message.has_molecule() || given.vertex_count() != 0) {
    refuse("a collection of molecules takes each as SMILES or a molfile, and no vertices");
  }
  Graph molecule = parse_molecule(given.source);
  check_graph_size(molecule.vertex_count(), molecule.edges.size(), limits);
  molecule.id = std::move(given.id);
  molecule.properties = std::move(given.properties);
  return molecule;
}

uint64_t most_vertices_together(const Limits& limits) {
  constexpr uint64_t kBesideTheLargest = 1 << 24;
  if (limits.graph_vertices == 0 || limits.graph_vertices >= kMostVertices) return kMostVertices;
  return std::min(limits.graph_vertices + kBesideTheLargest, kMostVertices);
}

uint64_t work_of_reading(const Graph& graph) {
  const uint64_t per_vertex = graph.source.format == SourceText::Format::none ? 16 : 256;
  return per_vertex * (1 + graph.vertex_count());
}

Graph query_graph_from(const v1::Pattern& message, const CollectionSpec& spec,
                       const Limits& limits) {
  check_fits(message, spec, limits);
  Graph graph = read_query_graph(message, spec.directed);
  check_size("pattern", graph.vertex_count(), "vertices", limits.pattern_vertices);
  return graph;
}

Pattern pattern_from(const v1::Pattern& message, const CollectionSpec& spec, const Limits& limits,
                     const QueryOptions& options) {
  check_fits(message, spec, limits);
  Pattern pattern = read_pattern(message, spec.directed, options);
  check_size("pattern", pattern.vertex_count(), "vertices", limits.pattern_vertices);
  return pattern;
}

std::vector<std::string> variables_within(const v1::Pattern& message, const Limits& limits) {
  if (exceeds<uint64_t>(message.text().size(), limits.pattern_bytes)) return {};
  return variables_of(message);
}

SearchTarget target_from(const v1::Target& message, const Call& call) {
  if (message.has_collection()) return SearchTarget(call.database().snapshot(message.collection()));
  if (!message.has_inline_graphs()) refuse("the target needs a collection or inline graphs");

  const v1::InlineGraphs& sent = message.inline_graphs();
  if (exceeds<uint64_t>(sent.graphs_size(), call.limits().inline_graphs)) {
    refuse("the call has {} graphs, but the server's --max-inline-graphs is {}", sent.graphs_size(),
           call.limits().inline_graphs);
  }
  const CollectionSpec spec = spec_from({}, sent.content(), sent.directed());
  Interrupt interrupt([&] { call.check_cancelled(); });
  const uint64_t most_vertices = most_vertices_together(call.limits());
  std::vector<Graph> graphs;
  uint64_t vertices = 0;
  for (const v1::Graph& graph : sent.graphs()) {
    try {
      graphs.push_back(graph_from(graph, spec, call.limits()));
    } catch (const Error& error) {
      refuse("graph {}: {}", graphs.size(), error.what());
    }
    vertices += graphs.back().vertex_count();
    if (vertices > most_vertices) refuse("the inline graphs have over {} vertices", most_vertices);
    interrupt.tick(work_of_reading(graphs.back()));
  }
  return {spec, std::move(graphs), interrupt};
}

}  // namespace graphsieve
