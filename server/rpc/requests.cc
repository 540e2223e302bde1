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

void check_fits(const v1::Pattern& message, const CollectionSpec& spec) {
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

Graph graph_from(const v1::Graph& message, const CollectionSpec& spec) {
  Graph given = from_message(message);
  if (spec.content == Content::graphs) {
    if (message.has_molecule()) refuse("this is a molecule, but the collection holds plain graphs");
    return given;
  }
  if (!message.has_molecule() || given.vertex_count() != 0) {
    refuse("a collection of molecules takes each as SMILES or a molfile, and no vertices");
  }
  Graph molecule = parse_molecule(given.source);
  molecule.id = std::move(given.id);
  molecule.properties = std::move(given.properties);
  return molecule;
}

uint64_t work_of_reading(const Graph& graph) {
  const uint64_t per_vertex = graph.source.format == SourceText::Format::none ? 16 : 256;
  return per_vertex * (1 + graph.vertex_count());
}

Graph query_graph_from(const v1::Pattern& message, const CollectionSpec& spec) {
  check_fits(message, spec);
  return read_query_graph(message, spec.directed);
}

Pattern pattern_from(const v1::Pattern& message, const CollectionSpec& spec,
                     const QueryOptions& options) {
  check_fits(message, spec);
  return read_pattern(message, spec.directed, options);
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
    interrupt.tick(work_of_reading(graphs.back()));
  }
  return {spec, std::move(graphs), interrupt};
}

double timeout_from(double seconds) {
  if (!(seconds >= 0)) refuse("timeout_seconds is {}, but must be 0 or more", seconds);
  return seconds;
}

}  // namespace graphsieve
