#include "graph/packed_graphs.h"

#include <algorithm>
#include <utility>

#include "graph/bytes.h"

namespace graphsieve {
namespace {

bool fits_small_layout(const SimpleGraph& graph) {
  const auto is_narrow = [](uint32_t kind) { return kind <= SmallGraph::kMaxKind; };
  return graph.vertex_count() <= SmallGraph::kMaxVertices &&
         std::ranges::all_of(graph.vertex_kinds, is_narrow) &&
         std::ranges::all_of(graph.arc_kinds, is_narrow);
}

void write_small(const SimpleGraph& graph, ByteWriter& out) {
  out.fixed(graph.vertex_count() | (graph.arc_count() / 2) << 16);
  for (uint32_t lower = 0; lower < graph.vertex_count(); ++lower) {
    for (uint32_t arc = graph.offsets[lower]; arc < graph.offsets[lower + 1]; ++arc) {
      if (graph.arc_targets[arc] < lower) continue;
      out.fixed(SmallGraph::Pair{static_cast<uint8_t>(lower),
                                 static_cast<uint8_t>(graph.arc_targets[arc]),
                                 static_cast<uint16_t>(graph.arc_kinds[arc])});
    }
  }
  for (const uint32_t kind : graph.vertex_kinds) out.fixed(static_cast<uint16_t>(kind));
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    out.fixed(static_cast<uint8_t>(graph.degree(vertex)));
  }
  out.align(sizeof(uint32_t));
}

SimpleGraph unpack(const SmallGraph& graph, const Kinds& kinds, SimpleGraphBuffer& out) {
  const size_t vertices = graph.vertex_kinds.size();
  out.vertex_kinds.assign(graph.vertex_kinds.begin(), graph.vertex_kinds.end());
  out.arc_targets.resize(2 * graph.pairs.size());
  out.arc_kinds.resize(2 * graph.pairs.size());
  // Entry v + 1 starts where the arcs of v begin, and has moved to their end once all are placed.
  out.offsets.assign(vertices + 1, 0);
  for (size_t v = 1; v < vertices; ++v) out.offsets[v + 1] = out.offsets[v] + graph.degrees[v - 1];
  const auto place = [&](uint32_t from, uint32_t to, uint32_t kind) {
    const uint32_t arc = out.offsets[from + 1]++;
    out.arc_targets[arc] = to;
    out.arc_kinds[arc] = kind;
  };
  for (const SmallGraph::Pair& pair : graph.pairs) {
    place(pair.lower, pair.higher, pair.kind);
    place(pair.higher, pair.lower, kinds.edges[pair.kind].reverse);
  }
  return out.view();
}

std::string with_directory(std::span<const uint64_t> starts, std::string words) {
  std::string directory;
  ByteWriter(directory).array(starts);
  words.reserve(directory.size() + words.size() + SmallGraph::kReadableSlack);
  words.insert(0, directory);
  words.append(SmallGraph::kReadableSlack, '\0');
  return words;
}

}  // namespace

SimpleGraph PackedGraph::simple(const Kinds& kinds, SimpleGraphBuffer& scratch) const {
  if (is_small()) return unpack(small(), kinds, scratch);
  const size_t vertices = words_[1];
  const size_t arcs = words_[2];
  const uint32_t* offsets = words_ + 3 + vertices;
  const uint32_t* targets = offsets + vertices + 1;
  return {{words_ + 3, vertices}, {offsets, vertices + 1}, {targets, arcs}, {targets + arcs, arcs}};
}

void PackedGraph::write(const SimpleGraph& graph, std::string& out) {
  ByteWriter writer(out);
  if (fits_small_layout(graph)) {
    write_small(graph, writer);
    return;
  }
  writer.fixed(kLargeMark);
  writer.fixed(graph.vertex_count());
  writer.fixed(graph.arc_count());
  for (const auto array : {graph.vertex_kinds, graph.offsets, graph.arc_targets, graph.arc_kinds}) {
    writer.raw(array);
  }
}

PackedGraphs::PackedGraphs(std::string bytes)
    : bytes_(std::make_unique<const std::string>(std::move(bytes))),
      starts_(ByteReader(*bytes_).array<uint64_t>()),
      words_(reinterpret_cast<const uint32_t*>(starts_.data() + starts_.size())) {}

PackedGraphs::PackedGraphs(std::span<const uint64_t> starts, std::string words)
    : PackedGraphs(with_directory(starts, std::move(words))) {}

}  // namespace graphsieve
