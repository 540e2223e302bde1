#include "graph/formats/stating_reader.h"

#include <algorithm>
#include <array>
#include <utility>

#include "graph/formats/fields.h"
#include "graph/formats/limits.h"

namespace graphsieve {
namespace {

constexpr size_t kMostRecordsAhead = 100;

// Pairs each edge with an equal one in the other direction and drops the later of the two.
size_t merge_opposite_edges(Graph& graph) {
  std::vector<std::array<uint32_t, 4>> sorted;
  sorted.reserve(graph.edges.size());
  for (const Edge& edge : graph.edges) {
    sorted.push_back({std::min(edge.source, edge.target), std::max(edge.source, edge.target),
                      edge.tag, static_cast<uint32_t>(sorted.size())});
  }
  std::sort(sorted.begin(), sorted.end());
  // Among equal edges so far: those that go up, less those that go down.
  int64_t balance = 0;
  for (size_t i = 0; i < sorted.size(); ++i) {
    if (i == 0 || !std::equal(sorted[i].begin(), sorted[i].end() - 1, sorted[i - 1].begin())) {
      balance = 0;
    }
    Edge& edge = graph.edges[sorted[i].back()];
    const int step = edge.source < edge.target ? 1 : -1;
    if (balance * step < 0) edge.tag = kNone;
    balance += step;
  }
  return std::erase_if(graph.edges, [](const Edge& edge) { return edge.tag == kNone; });
}

}  // namespace

void MergedEdges::merge_repeats(Graph& graph, bool directed, bool loses_direction) {
  repeats_ += merge_repeated_edges(graph, true);
  const auto goes_down = [](const Edge& edge) { return edge.source > edge.target; };
  if (directed || std::ranges::none_of(graph.edges, goes_down)) return;
  count_opposites(graph, merge_repeated_edges(graph, false), loses_direction);
}

void MergedEdges::merge_opposites(Graph& graph, bool loses_direction) {
  count_opposites(graph, merge_opposite_edges(graph), loses_direction);
}

void MergedEdges::count_opposites(const Graph& graph, size_t merged, bool loses_direction) {
  const auto is_no_loop = [](const Edge& edge) { return edge.source != edge.target; };
  const bool is_habit = std::cmp_equal(merged, std::ranges::count_if(graph.edges, is_no_loop));
  if (loses_direction || !is_habit) opposites_ += merged;
}

std::string MergedEdges::message(const std::string& where) const {
  return "merged " + so_many(repeats_ + opposites_, "repeated edge") + where +
         (opposites_ == 0 ? "" : " (--directed keeps the two directions apart)");
}

FileTraits StatingReader::traits() {
  for (FileRecord record; ahead_.size() < kMostRecordsAhead && read(record); record = {}) {
    const FileRecord& last = ahead_.emplace_back(std::move(record));
    if (!last.problem.empty()) continue;
    return {last.directed, last.graph.source.format != SourceText::Format::none};
  }
  return {};
}

bool StatingReader::next(FileRecord& record) {
  record = {};
  if (!ahead_.empty()) {
    record = std::move(ahead_.front());
    ahead_.pop_front();
  } else if (!read(record)) {
    if (!merged_.empty() && options_.warn) options_.warn(name_ + ": " + merged_.message());
    merged_ = {};
    return false;
  }
  if (record.problem.empty()) {
    merge(record);
  } else {
    record.graph = Graph{.id = std::move(record.graph.id)};
  }
  return true;
}

void StatingReader::merge(FileRecord& record) {
  Graph& graph = record.graph;
  const bool loses_direction = !options_.directed && record.directed.value_or(false);
  // The graph will be rejected for its direction.
  if (loses_direction && !options_.overrides_direction) return;
  if (repeats_ == Repeats::same) {
    merged_.merge_repeats(graph, options_.directed, loses_direction);
  } else if (loses_direction ||
             (!options_.directed && repeats_ == Repeats::parallel_unless_opposite)) {
    merged_.merge_opposites(graph, loses_direction);
  }
}

void StatingReader::stop(uint64_t line, std::string_view cause) const {
  refuse_file(name_, line, "{}", cause);
}

void check_claimed_vertices(uint64_t vertices, uint64_t edges) {
  if (vertices <= kMostUnlistedVertices + 2 * edges && vertices < kNone) return;
  refuse("the header claims {} vertices for {}; the limit is {} more than the edges can touch",
         vertices, so_many(edges, "edge"), kMostUnlistedVertices);
}

}  // namespace graphsieve
