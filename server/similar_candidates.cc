#include "server/similar_candidates.h"

#include <algorithm>
#include <numeric>

#include "index/similarity_bounds.h"

namespace graphsieve {
namespace {

constexpr uint32_t kGrades = 256;

ClassGraph in_classes(const SimilarSlice& slice, Interrupt& interrupt) {
  const Classes& classes = slice.index->classes();
  std::vector<uint32_t> vertex_classes(slice.query.label_count(), kNoClass);
  std::vector<uint32_t> edge_classes(slice.query.label_count(), kNoClass);
  interrupt.tick(slice.kinds.vertices.size() + slice.kinds.edges.size());
  for (uint32_t kind = 0; kind < slice.kinds.vertices.size(); ++kind) {
    vertex_classes[slice.labels.vertex_label(kind)] = classes.of_vertex[kind];
  }
  for (uint32_t kind = 0; kind < slice.kinds.edges.size(); ++kind) {
    const uint32_t strand = slice.kinds.edges[kind].first_strand;
    if (slice.kinds.strands[strand].direction == Direction::in) continue;
    edge_classes[slice.labels.strand_label(strand)] = classes.of_edge[kind];
  }

  ClassGraph graph{slice.query.graph().vertex_labels};
  for (uint32_t& label : graph.vertex_classes) label = vertex_classes[label];
  for (Edge edge : slice.query.graph().edges) {
    edge.tag = edge_classes[edge.tag];
    const uint32_t all =
        edge.tag | graph.vertex_classes[edge.source] | graph.vertex_classes[edge.target];
    if (all < kNoClass && edge.source != edge.target) graph.edges.push_back(edge);
  }
  return graph;
}

std::vector<uint16_t> size_bounds(const SimilarSlice& slice, Interrupt& interrupt) {
  const uint32_t begin = slice.first.position;
  const LabelledGraph& own = slice.query.graph();
  const bool by_edges = slice.meaning.measure == Measure::edges;
  // The index counts bundles of edges, not edges.
  const bool counts_edges = slice.labels.is_plain() && own.edges.size() < UINT16_MAX / 2;
  if (slice.index == nullptr || (by_edges && !counts_edges)) {
    std::vector<uint16_t> bounds(slice.end - begin, size_in(slice.meaning.measure, own));
    return bounds;
  }
  const ClassGraph query = in_classes(slice, interrupt);
  if (by_edges) return bound_common_edges(*slice.index, query, begin, slice.end, interrupt);
  auto bounds = bound_common_vertices(*slice.index, query, begin, slice.end, interrupt);
  if (slice.meaning.connected && counts_edges) {
    const auto edges = bound_common_edges(*slice.index, query, begin, slice.end, interrupt);
    for (size_t i = 0; i < bounds.size(); ++i) bounds[i] = std::min<int>(bounds[i], edges[i] + 1);
  }
  return bounds;
}

}  // namespace

std::vector<Standing> promising_graphs(const SimilarSlice& slice, const Bar& bar,
                                       Interrupt& interrupt) {
  const std::vector<uint16_t> bounds = size_bounds(slice, interrupt);
  const bool by_edges = slice.meaning.measure == Measure::edges;
  const uint32_t own_size = size_in(slice.meaning.measure, slice.query.graph());
  const bool is_size_exact = !by_edges || slice.labels.is_plain();
  const auto grade_of = [](const Standing& hope) {
    return kGrades - kGrades * hope.size / std::max(hope.larger, 1U);
  };

  std::vector<Standing> hopes;
  hopes.reserve(bounds.size());
  std::vector<uint32_t> starts(kGrades + 2);
  for (GraphPlace place = slice.first; place.position < slice.end; ++place.position) {
    interrupt.tick(2);
    if (slice.segment.is_deleted(place.position)) continue;
    const PackedGraph graph = slice.graphs[place.position];
    // Too low a size can only raise the hope.
    const uint32_t size = by_edges ? graph.pair_count() : graph.vertex_count();
    const uint32_t bound = bounds[place.position - slice.first.position];
    const Standing hope{is_size_exact ? std::min(bound, size) : bound, std::max(size, own_size),
                        place};
    if (!bar.admits(hope)) continue;
    hopes.push_back(hope);
    ++starts[grade_of(hope) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Standing> sorted(hopes.size());
  for (const Standing& hope : hopes) sorted[starts[grade_of(hope)]++] = hope;
  return sorted;
}

}  // namespace graphsieve
