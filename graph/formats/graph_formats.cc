#include <array>

#include "graph/formats/adjacency.h"
#include "graph/formats/arg.h"
#include "graph/formats/dimacs.h"
#include "graph/formats/edge_list.h"
#include "graph/formats/format.h"
#include "graph/formats/gml.h"
#include "graph/formats/graph6.h"
#include "graph/formats/graphml.h"
#include "graph/formats/gspan.h"
#include "graph/formats/json.h"
#include "graph/formats/lad.h"
#include "graph/formats/ri.h"
#include "graph/formats/tu.h"
#include "graph/formats/vf.h"

namespace graphsieve {

// Those with the surest signs come first. Most text with two words a line is an edge list.
std::span<const Format* const> graph_formats() {
  static const std::array formats{
      &kGraphmlFormat, &kJsonLinesFormat,   &kJsonFormat,      &kGmlFormat,     &kTuFormat,
      &kDimacsFormat,  &kGspanFormat,       &kAdjacencyFormat, &kVfFormat,      &kLadFormat,
      &kGfuFormat,     &kGfdFormat,         &kGeuFormat,       &kGedFormat,     &kRiFormat,
      &kArgFormat,     &kLabelledArgFormat, &kGraph6Format,    &kSparse6Format, &kDigraph6Format,
      &kEdgeListFormat};
  return formats;
}

}  // namespace graphsieve
