#pragma once

#include <cstdint>
#include <vector>

#include "index/features.h"
#include "index/segment_index.h"

namespace graphsieve {

/// A query of a few thousand vertices and edges at most, in the classes of one segment.
struct ClassGraph {
  /// kNoClass where no graph of the segment has the label.
  std::vector<uint32_t> vertex_classes;
  /// Only those that some graph may share. A `tag` is the edge's class as seen from its source.
  std::vector<Edge> edges;
};

/// For each graph from position `begin`, a multiple of 64, to `end`: no less than the number of
/// vertices, or edges, in any subgraph that it shares with the query. The bound on edges holds only
/// in a segment without loops and parallel or opposed edges. Safe to call from many threads.
std::vector<uint16_t> bound_common_vertices(const SegmentIndex& index, const ClassGraph& query,
                                            uint32_t begin, uint32_t end, Interrupt& interrupt);
std::vector<uint16_t> bound_common_edges(const SegmentIndex& index, const ClassGraph& query,
                                         uint32_t begin, uint32_t end, Interrupt& interrupt);

}  // namespace graphsieve
