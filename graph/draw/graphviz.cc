// The graph is built through Graphviz's API and never as DOT text, so no label can be syntax.

#include "graph/draw/graphviz.h"

#include <gvc.h>

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "graph/error.h"
#include "graph/printable.h"

namespace graphsieve {
namespace {

constexpr size_t kLongestWord = 28;
constexpr size_t kLongestOneLineLabel = 7;
// Routing more edges around the vertices is slow, and bunches them up.
constexpr size_t kMostRoutedEdges = 120;
constexpr size_t kMostLayeredEdges = 24;

using Settings = std::initializer_list<std::pair<std::string, std::string>>;

void set_defaults(Agraph_t* graph, int kind, Settings settings) {
  for (auto [key, value] : settings) agattr(graph, kind, key.data(), value.data());
}

void set(void* object, Settings settings) {
  std::string unset;
  for (auto [key, value] : settings) agsafeset(object, key.data(), value.data(), unset.data());
}

// In a label, Graphviz gives meaning to backslashes and to entities.
std::string literal(std::string_view text) {
  std::string escaped;
  for (const char c : printable(shortened(text, kLongestWord))) {
    escaped += c == '\\' ? "\\\\" : c == '&' ? "&amp;" : std::string(1, c);
  }
  return escaped;
}

// Like "a = Alice" above ":Person".
std::string label_of(const Graph& graph, uint32_t vertex, std::string_view note) {
  const bool is_named = !graph.vertex_names.empty() && !graph.vertex_names[vertex].empty();
  std::string text = is_named ? literal(graph.vertex_names[vertex]) : std::to_string(vertex);
  const auto label = graph.vertex_tag(vertex).label();
  if (label && !(is_named && label == graph.vertex_names[vertex])) {
    text += (text.size() + label->size() < kLongestOneLineLabel ? ":" : "\\n:") + literal(*label);
  }
  return note.empty() ? text : literal(note) + " = " + text;
}

// Between centres: room for a vertex of the usual width and for an edge's label, and more where
// edges are many.
double edge_inches_for(const Graph& graph, const Excerpt& excerpt) {
  constexpr double kInchesPerLetter = 0.08;
  const auto length_of = [](const Tag& tag) { return tag.label().value_or("").size(); };
  double letters = 0;
  for (const uint32_t vertex : excerpt.vertices) {
    const size_t name = graph.vertex_names.empty() ? 0 : graph.vertex_names[vertex].size();
    letters += std::min(std::max(name, length_of(graph.vertex_tag(vertex))), kLongestWord);
  }
  size_t edge_letters = 0;
  for (const uint32_t edge : excerpt.edges) {
    edge_letters = std::max(edge_letters, length_of(graph.tags[graph.edges[edge].tag]));
  }
  const double vertices = std::max<size_t>(excerpt.vertices.size(), 1);
  const double crowding = std::clamp(excerpt.edges.size() / vertices - 1, 0.0, 1.5);
  return 0.65 + 0.75 * crowding +
         kInchesPerLetter * (letters / vertices + std::min(edge_letters, kLongestWord / 2));
}

// Layers suit a few arrows, and springs all else.
const char* engine_for(bool directed, const Excerpt& excerpt) {
  return directed && excerpt.edges.size() <= kMostLayeredEdges ? "dot" : "neato";
}

void set_style(Agraph_t* drawn, const Excerpt& excerpt, double edge_inches) {
  set_defaults(drawn, AGRAPH,
               {{"overlap", "vpsc"},
                {"rankdir", "LR"},
                {"ranksep", "0.35"},
                {"sep", "+6"},
                {"splines", excerpt.edges.size() <= kMostRoutedEdges ? "true" : "line"},
                {"outputorder", "edgesfirst"},
                {"bgcolor", "transparent"}});
  set_defaults(drawn, AGNODE,
               {{"shape", "box"},
                {"style", "filled,rounded"},
                {"width", "0.3"},
                {"height", "0.3"},
                {"margin", "0.07,0.04"},
                {"fontname", "Helvetica"},
                {"fontsize", "11"},
                {"fontcolor", "#3d4652"},
                {"color", "#a9b2bd"},
                {"fillcolor", "#f3f5f7"}});
  set_defaults(drawn, AGEDGE,
               {{"len", std::to_string(edge_inches)},
                {"arrowsize", "0.7"},
                {"fontname", "Helvetica"},
                {"fontsize", "10"},
                {"fontcolor", "#5b6572"},
                // Translucent, as some are drawn over the highlight.
                {"color", "#5b657270"}});
}

void fill(Agraph_t* drawn, const Graph& graph, const Excerpt& excerpt, const Highlight& highlight) {
  std::map<uint32_t, std::string_view> notes;
  for (size_t i = 0; i < highlight.vertices.size(); ++i) {
    std::string_view& note = notes[highlight.vertices[i]];
    if (!highlight.notes.empty()) note = highlight.notes[i];
  }
  std::map<uint32_t, Agnode_t*> nodes;
  for (const uint32_t vertex : excerpt.vertices) {
    Agnode_t* node = nodes[vertex] = agnode(drawn, std::to_string(vertex).data(), 1);
    const auto marked = notes.find(vertex);
    set(node, {{"label", label_of(graph, vertex, marked == notes.end() ? "" : marked->second)}});
    if (marked == notes.end()) continue;
    set(node, {{"class", "match"},
               {"color", "#d9480f"},
               {"fillcolor", "#ffd8a8"},
               {"fontcolor", "#1b1f24"},
               {"penwidth", "2"}});
  }
  const std::set<uint32_t> marked(highlight.edges.begin(), highlight.edges.end());
  for (const uint32_t position : excerpt.edges) {
    const Edge& edge = graph.edges[position];
    Agedge_t* line = agedge(drawn, nodes.at(edge.source), nodes.at(edge.target), nullptr, 1);
    if (const auto label = graph.tags[edge.tag].label()) set(line, {{"label", literal(*label)}});
    if (!marked.contains(position)) continue;
    set(line,
        {{"class", "match"}, {"color", "#d9480f"}, {"fontcolor", "#a8370b"}, {"penwidth", "2.5"}});
  }
}

}  // namespace

std::string graphviz_svg(const Graph& graph, bool directed, const Excerpt& excerpt,
                         const Highlight& highlight) {
  // Graphviz keeps its state in globals.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  static GVC_t* const kContext = gvContext();
  agseterr(AGMAX);

  const std::unique_ptr<Agraph_t, int (*)(Agraph_t*)> drawn(
      agopen(std::string("g").data(), directed ? Agdirected : Agundirected, nullptr), agclose);
  set_style(drawn.get(), excerpt, edge_inches_for(graph, excerpt));
  fill(drawn.get(), graph, excerpt, highlight);

  char* data = nullptr;
  unsigned length = 0;
  const bool is_drawn = gvLayout(kContext, drawn.get(), engine_for(directed, excerpt)) == 0 &&
                        gvRenderData(kContext, drawn.get(), "svg", &data, &length) == 0;
  std::string svg = is_drawn ? std::string(data, length) : "";
  gvFreeRenderData(data);
  gvFreeLayout(kContext, drawn.get());
  if (!is_drawn) {
    fail(ErrorCode::unavailable, "Graphviz cannot draw; it needs its dot, neato and core plugins");
  }
  return svg;
}

}  // namespace graphsieve
