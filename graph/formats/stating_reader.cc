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
    if (const uint64_t merged = std::exchange(merged_, 0); merged != 0 && options_.warn) {
      options_.warn(
          fmt::format("{}: merged {}{}", name_, so_many(merged, "repeated edge"),
                      options_.directed ? "" : " (--directed keeps the two directions apart)"));
    }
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
  size_t merged = 0;
  if (repeats_ == Repeats::same) {
    merged = merge_repeated_edges(graph, options_.directed);
  } else if (loses_direction ||
             (!options_.directed && repeats_ == Repeats::parallel_unless_opposite)) {
    merged = merge_opposite_edges(graph);
  }
  // Listing every edge from both its ends is a habit, not news.
  const auto is_no_loop = [](const Edge& edge) { return edge.source != edge.target; };
  const bool is_habit = !options_.directed && !loses_direction &&
                        std::cmp_equal(merged, std::ranges::count_if(graph.edges, is_no_loop));
  if (!is_habit) merged_ += merged;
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
