#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "graph/simple_graph.h"
#include "match/subgraph/vertex_lists.h"

namespace graphsieve {

/// Walks the subgraphs that a few colours of a properly coloured graph induce.
class ColourSets {
 public:
  /// Is given colours and vertices, and returns whether the walk should go on.
  using Visit = std::function<bool(std::span<const uint32_t>, std::span<const uint32_t>)>;

  /// `colours` is by vertex, each below `colour_count`; kNone leaves the vertex out.
  ColourSets(const SimpleGraph& graph, std::vector<uint32_t> colours, uint32_t colour_count,
             Interrupt& interrupt);

  /// Visits, once each, every component of the subgraph of up to `most` colours that has all of
  /// them. Sets of colours that do not meet cost nothing. False if `visit` ended the walk.
  bool for_each_component(uint32_t most, const Visit& visit);
  /// Visits the whole subgraph of every set of up to `most` colours.
  bool for_each_set(uint32_t most, const Visit& visit);

  uint32_t colour(uint32_t vertex) const { return colours_[vertex]; }
  std::span<const uint32_t> neighbours(uint32_t vertex, uint32_t colour) const;

 private:
  bool grow(size_t first_open_colour, size_t first_new_vertex, uint32_t most, const Visit& visit);
  bool flood();
  bool add_later_colours(const VertexLists& classes, uint32_t most, const Visit& visit);

  Interrupt& interrupt_;
  std::vector<uint32_t> colours_;
  uint32_t colour_count_;
  // In order of colour, so that the few of one colour are quickly found among a hub's many.
  VertexLists neighbours_;

  std::vector<uint32_t> chosen_;
  std::vector<uint32_t> vertices_;
  std::vector<uint8_t> is_inside_;
  // The colours seen beside the component, in order of first sight.
  std::vector<uint32_t> beside_;
  std::vector<uint8_t> is_beside_;
};

}  // namespace graphsieve
