#include "server/similar_candidates.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "match/common/edge_types.h"

namespace graphsieve {
namespace {

constexpr uint32_t kGrades = 256;
// Each screen repeats most of the one before, but a longer stride leaves looser bounds. Those cost
// more with induced subgraphs, and the screens cost more the more graphs there are.
constexpr size_t kGraphsPerStride = 24576;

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
  for (const uint32_t position : central_edges_first(slice.query.graph())) {
    Edge edge = slice.query.graph().edges[position];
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

// To within a few thousandths of similarity.
std::vector<Standing> best_first(const std::vector<Standing>& hopes) {
  const auto grade_of = [](const Standing& hope) {
    return kGrades - kGrades * hope.size / std::max(hope.larger, 1U);
  };
  std::vector<uint32_t> starts(kGrades + 2);
  for (const Standing& hope : hopes) ++starts[grade_of(hope) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Standing> sorted(hopes.size());
  for (const Standing& hope : hopes) sorted[starts[grade_of(hope)]++] = hope;
  return sorted;
}

}  // namespace

PromisingGraphs::PromisingGraphs(const SimilarSlice& slice, Interrupt& interrupt)
    : interrupt_(interrupt),
      first_(slice.first),
      own_size_(size_in(slice.meaning.measure, slice.query.graph())),
      bounds_(size_bounds(slice, interrupt)),
      larger_sizes_(bounds_.size()),
      waiting_(words_for(slice.segment.graph_count)),
      ceiling_(own_size_),
      stride_(1 +
              (slice.meaning.measure == Measure::edges ? bounds_.size() / kGraphsPerStride : 0)) {
  const bool by_edges = slice.meaning.measure == Measure::edges;
  const bool is_size_exact = !by_edges || slice.labels.is_plain();
  for (uint32_t offset = 0; offset < bounds_.size(); ++offset) {
    interrupt.tick(2);
    const uint32_t position = first_.position + offset;
    if (slice.segment.is_deleted(position)) continue;
    const PackedGraph graph = slice.graphs[position];
    // Too low a size can only raise the hope.
    const uint32_t size = by_edges ? graph.pair_count() : graph.vertex_count();
    if (is_size_exact && size < bounds_[offset]) bounds_[offset] = size;
    larger_sizes_[offset] = std::max(size, own_size_);
    set_bit(waiting_, position);
  }
  if (slice.index != nullptr && slice.meaning.connected && slice.labels.is_plain()) {
    auto screen =
        ConnectedScreen::make(*slice.index, in_classes(slice, interrupt), by_edges, interrupt);
    if (screen) screen_.emplace(std::move(*screen));
  }
}

std::vector<Standing> PromisingGraphs::next(const Bar& bar) {
  while (screen_ && ceiling_ >= 2 && bar.admits({ceiling_, own_size_, first_})) {
    screen_below_ceiling(bar);
    // A large graph waits for its turn, by when the bar has often passed it.
    const Standing best_waiting{ceiling_, own_size_, first_};
    const auto due = std::partition(ready_.begin(), ready_.end(),
                                    [&](const Standing& hope) { return best_waiting < hope; });
    if (due == ready_.end()) continue;
    const std::vector<Standing> batch(due, ready_.end());
    ready_.erase(due, ready_.end());
    return best_first(batch);
  }
  interrupt_.tick(bounds_.size());
  if (bar.admits({ceiling_, own_size_, first_})) {
    for_each_bit(waiting_, [&](uint32_t position) { take_out(position, bar); });
  }
  std::ranges::fill(waiting_, 0);
  return best_first(std::exchange(ready_, {}));
}

// Takes out the graphs that may come near the ceiling, and lowers it for the others.
void PromisingGraphs::screen_below_ceiling(const Bar& bar) {
  interrupt_.tick(bounds_.size() / 2);
  // Rounding errs on the side of keeping a graph.
  const auto largest = static_cast<uint32_t>(
      std::min<double>(ceiling_ / std::max(bar.least_similarity(), 1e-12) + 0.001, UINT32_MAX));
  const uint32_t size =
      std::max({std::max(ceiling_ + 1, stride_) - stride_, bar.floor_for(own_size_, first_), 2U});
  std::vector<uint64_t> graphs(waiting_.size());
  for (uint32_t begin = 0; begin < bounds_.size(); begin += 64) {
    uint64_t word = 0;
    for (uint32_t offset = std::min<size_t>(begin + 64, bounds_.size()); offset-- > begin;) {
      word = 2 * word + (static_cast<int>(bounds_[offset] >= size) &
                         static_cast<int>(larger_sizes_[offset] <= largest));
    }
    graphs[(first_.position + begin) / 64] = word;
  }
  intersect(graphs, waiting_);
  if (!screen_->narrow(graphs, size)) {
    screen_.reset();
    return;
  }
  for_each_bit(graphs, [&](uint32_t position) { take_out(position, bar); });
  ceiling_ = size - 1;
}

void PromisingGraphs::take_out(uint32_t position, const Bar& bar) {
  clear_bit(waiting_, position);
  const uint32_t offset = position - first_.position;
  const Standing hope{std::min<uint32_t>(bounds_[offset], ceiling_),
                      larger_sizes_[offset],
                      {first_.segment, position}};
  if (bar.admits(hope)) ready_.push_back(hope);
}

}  // namespace graphsieve
