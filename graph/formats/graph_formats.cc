#include <array>

#include "graph/formats/adjacency.h"
#include "graph/formats/arg.h"
#include "graph/formats/edge_list.h"
#include "graph/formats/format.h"
#include "graph/formats/gspan.h"
#include "graph/formats/lad.h"

namespace graphsieve {

std::span<const Format* const> graph_formats() {
  static const std::array formats{&kGspanFormat, &kAdjacencyFormat,   &kLadFormat,
                                  &kArgFormat,   &kLabelledArgFormat, &kEdgeListFormat};
  return formats;
}

}  // namespace graphsieve
