#include <array>

#include "graph/formats/format.h"
#include "graph/formats/gspan.h"

namespace graphsieve {

std::span<const Format* const> graph_formats() {
  static const std::array formats{&kGspanFormat};
  return formats;
}

}  // namespace graphsieve
