#pragma once

#include <cstdint>
#include <vector>

#include "index/segment_index.h"
#include "match/common/labelled_graph.h"
#include "server/similar_ranking.h"
#include "storage/catalog.h"

namespace graphsieve {

/// Some of one segment's graphs, to be compared with a query.
struct SimilarSlice {
  const LabelledQuery& query;
  const CommonMeaning& meaning;
  const SegmentInfo& segment;
  const Kinds& kinds;
  const PackedGraphs& graphs;
  const Relabeller& labels;
  /// Null to bound graphs by their size alone.
  const SegmentIndex* index;
  /// Its position is a multiple of 64.
  GraphPlace first;
  uint32_t end;
};

/// The best that each graph of the slice could do, for the live graphs that may pass the bar. The
/// most promising come first, to within a few thousandths of similarity.
std::vector<Standing> promising_graphs(const SimilarSlice& slice, const Bar& bar,
                                       Interrupt& interrupt);

/// The size of a whole graph.
inline uint32_t size_in(Measure measure, const LabelledGraph& graph) {
  return measure == Measure::edges ? static_cast<uint32_t>(graph.edges.size())
                                   : graph.vertex_count();
}

}  // namespace graphsieve
