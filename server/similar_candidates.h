#pragma once

#include <cstdint>
#include <vector>

#include "index/connected_screen.h"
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

/// Hands out the live graphs of a slice that may pass the bar, each with the best that it could do.
/// What the slice refers to, and the interrupt, must outlive it.
class PromisingGraphs {
 public:
  PromisingGraphs(const SimilarSlice& slice, Interrupt& interrupt);

  /// The next batch, or none at the end. The most promising come first. Compare a batch with the
  /// query before asking for another, because a higher bar spares much of the work.
  std::vector<Standing> next(const Bar& bar);

 private:
  void screen_below_ceiling(const Bar& bar);
  void take_out(uint32_t position, const Bar& bar);

  Interrupt& interrupt_;
  GraphPlace first_;
  uint32_t own_size_;
  /// By offset from the first graph.
  std::vector<uint16_t> bounds_;
  std::vector<uint32_t> larger_sizes_;
  /// By position in the segment: the live graphs that have not been taken out.
  std::vector<uint64_t> waiting_;
  /// None of those shares more and passes the bar.
  uint32_t ceiling_;
  /// How far one screen lowers it.
  uint32_t stride_;
  std::optional<ConnectedScreen> screen_;
  /// Taken out, and not yet handed out.
  std::vector<Standing> ready_;
};

/// The size of a whole graph.
inline uint32_t size_in(Measure measure, const LabelledGraph& graph) {
  return measure == Measure::edges ? static_cast<uint32_t>(graph.edges.size())
                                   : graph.vertex_count();
}

}  // namespace graphsieve
