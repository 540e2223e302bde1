#include "graph/packer.h"

#include <utility>

namespace graphsieve {

void Packer::add(const Graph& graph) {
  tag_numbers_.clear();
  for (const Tag& tag : graph.tags) {
    interrupt_.tick(8);
    tag_numbers_.push_back(tags_.intern(tag));
  }
  kinds_.simplify(graph.vertex_tags, graph.edges, tag_numbers_, directed_, current_, interrupt_);
  append_current();
}

void Packer::add(const KindTable& table, const PackedGraphs& graphs,
                 std::span<const uint32_t> positions) {
  const Kinds& old = table.kinds();
  std::vector<uint32_t> new_vertex_kinds(old.vertices.size(), kNone);
  std::vector<uint32_t> new_edge_kinds(old.edges.size(), kNone);
  const auto edge_kind = [&](uint32_t kind) {
    if (kind == kNone) return kNone;
    if (new_edge_kinds[kind] == kNone) {
      std::vector<Strand> bundle(old.bundle(kind).begin(), old.bundle(kind).end());
      for (Strand& strand : bundle) strand.tag = tags_.intern(table.tags()[strand.tag]);
      new_edge_kinds[kind] = kinds_.edge_kind(bundle);
    }
    return new_edge_kinds[kind];
  };
  const auto vertex_kind = [&](uint32_t kind) {
    if (new_vertex_kinds[kind] == kNone) {
      const uint32_t loops = edge_kind(old.vertices[kind].loops);
      const uint32_t tag = tags_.intern(table.tags()[old.vertices[kind].tag]);
      new_vertex_kinds[kind] = kinds_.vertex_kind(tag, loops);
    }
    return new_vertex_kinds[kind];
  };

  for (const uint32_t position : positions) {
    const SimpleGraph graph = graphs[position].simple(old, current_);
    if (!graphs[position].is_small()) {
      current_.vertex_kinds.assign(graph.vertex_kinds.begin(), graph.vertex_kinds.end());
      current_.offsets.assign(graph.offsets.begin(), graph.offsets.end());
      current_.arc_targets.assign(graph.arc_targets.begin(), graph.arc_targets.end());
      current_.arc_kinds.assign(graph.arc_kinds.begin(), graph.arc_kinds.end());
    }
    for (uint32_t& kind : current_.vertex_kinds) kind = vertex_kind(kind);
    for (uint32_t& kind : current_.arc_kinds) kind = edge_kind(kind);
    interrupt_.tick(graph.vertex_count() + graph.arc_count());
    append_current();
  }
}

void Packer::append_current() {
  for (const uint32_t kind : current_.vertex_kinds) ++kinds_.kinds().vertices[kind].count;
  for (const uint32_t kind : current_.arc_kinds) ++kinds_.kinds().edges[kind].count;
  starts_.push_back(words_.size() / sizeof(uint32_t));
  PackedGraph::write(current_.view(), words_);
}

PackedRun Packer::finish() {
  current_ = {};
  return {KindTable(tags_.take(), std::move(kinds_.kinds()), interrupt_),
          PackedGraphs(starts_, std::move(words_))};
}

PackedRun pack(std::span<const Graph> graphs, bool directed, Interrupt& interrupt) {
  Packer packer(directed, interrupt);
  for (const Graph& graph : graphs) packer.add(graph);
  return packer.finish();
}

}  // namespace graphsieve
