#include "graph/draw/picture.h"

#include <sstream>

#include "graph/chem/depict.h"
#include "graph/draw/graphviz.h"
#include "graph/error.h"

namespace graphsieve {
namespace {

// A protein is unreadable whole, and takes RDKit minutes.
constexpr uint32_t kMostDepictedAtoms = 300;

// Text in the picture cannot hold these marks, as its quotes and angle brackets are escaped.
std::string without(std::string_view svg, std::string_view opening, std::string_view closing) {
  std::string kept;
  for (size_t start = 0; (start = svg.find(opening)) != std::string_view::npos;) {
    kept += svg.substr(0, start);
    svg.remove_prefix(svg.find(closing, start + opening.size()) + closing.size());
  }
  return kept.append(svg);
}

Picture picture_from(std::string_view document) {
  const std::string_view box = "viewBox=";
  const size_t numbers = document.find(box) + box.size() + 1;
  const size_t begin = document.find('>', numbers) + 1;
  Picture picture;
  double origin = 0;
  std::istringstream(std::string(document.substr(numbers, begin - numbers))) >> origin >> origin >>
      picture.width >> picture.height;
  std::string elements(document.substr(begin, document.rfind("</svg>") - begin));
  elements = without(elements, "<!--", "-->\n");
  elements = without(elements, "<title>", "</title>\n");
  picture.elements = without(elements, " id=\"", "\"");
  return picture;
}

}  // namespace

Picture picture_of(const Graph& graph, bool directed, const Highlight& highlight) {
  const bool is_molecule = graph.source.format != SourceText::Format::none;
  if (is_molecule && graph.vertex_count() != 0 && graph.vertex_count() <= kMostDepictedAtoms) {
    try {
      return picture_from(depict(graph.source, highlight));
    } catch (const Error& error) {
      // One that RDKit cannot lay out is still a graph.
      if (error.code() != ErrorCode::invalid_argument) throw;
    }
  }
  const Excerpt excerpt = excerpt_around(highlight, graph);
  Picture picture = picture_from(graphviz_svg(graph, directed, excerpt, highlight));
  if (excerpt.vertices.size() < graph.vertex_count() || excerpt.edges.size() < graph.edges.size()) {
    picture.remark =
        fmt::format("showing {} of {} vertices, {} of {} edges", excerpt.vertices.size(),
                    graph.vertex_count(), excerpt.edges.size(), graph.edges.size());
  }
  return picture;
}

}  // namespace graphsieve
