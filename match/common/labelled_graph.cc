#include "match/common/labelled_graph.h"

#include <algorithm>

namespace graphsieve {

LabelledQuery::LabelledQuery(const Graph& graph, bool directed, bool tells_rings,
                             Interrupt& interrupt, IgnoredLabels ignored)
    : directed_(directed), tells_rings_(tells_rings), ignored_(ignored) {
  for (const Tag& tag : graph.tags) {
    interrupt.tick(64);
    for (const bool of_edge : {false, true}) {
      const auto entry = numbers_.try_emplace(key_of(tag, of_edge), label_count());
      if (entry.second) is_ring_.push_back(std::get<bool>(entry.first->first));
    }
  }
  graph_ = relabel(graph);
}

LabelledQuery::Key LabelledQuery::key_of(const Tag& tag, bool of_edge) const {
  const bool is_ring =
      tells_rings_ && of_edge && std::ranges::count(tag.attributes(), Attribute{"ring", true}) != 0;
  if (of_edge ? ignored_.of_edges : ignored_.of_vertices) return {std::nullopt, is_ring};
  return {std::optional<std::string>(tag.label()), is_ring};
}

uint32_t LabelledQuery::label_of(const Tag& tag, bool of_edge) const {
  const auto found = numbers_.find(key_of(tag, of_edge));
  return found == numbers_.end() ? kForeign : found->second;
}

LabelledGraph LabelledQuery::relabel(const Graph& other) const {
  LabelledGraph result{other.vertex_tags, other.edges};
  std::vector<uint32_t> labels;
  labels.reserve(other.tags.size());
  for (const Tag& tag : other.tags) labels.push_back(label_of(tag, false));
  for (uint32_t& label : result.vertex_labels) label = labels[label];
  for (size_t tag = 0; (tells_rings_ || ignored_.any()) && tag < labels.size(); ++tag) {
    labels[tag] = label_of(other.tags[tag], true);
  }
  for (Edge& edge : result.edges) edge.tag = labels[edge.tag];
  return result;
}

Relabeller::Relabeller(const LabelledQuery& query, const KindTable& table, Interrupt& interrupt)
    : kinds_(table.kinds()) {
  for (const VertexKind& kind : kinds_.vertices) {
    interrupt.tick(32);
    vertex_labels_.push_back(query.label_of(table.tags()[kind.tag], false));
    is_plain_ &= kind.loops == kNone;
  }
  for (const Strand& strand : kinds_.strands) {
    interrupt.tick(32);
    strand_labels_.push_back(query.label_of(table.tags()[strand.tag], true));
  }
  is_plain_ &= kinds_.strands.size() == kinds_.edges.size();
}

void Relabeller::add_bundle(uint32_t from, uint32_t to, uint32_t edge_kind) {
  const EdgeKind& kind = kinds_.edges[edge_kind];
  for (uint32_t i = kind.first_strand; i < kind.first_strand + kind.strand_count; ++i) {
    const bool is_turned = kinds_.strands[i].direction == Direction::in;
    graph_.edges.push_back({is_turned ? to : from, is_turned ? from : to, strand_labels_[i]});
  }
}

const LabelledGraph& Relabeller::read(PackedGraph packed, Interrupt& interrupt) {
  graph_.vertex_labels.resize(packed.vertex_count());
  graph_.edges.clear();
  const auto read_vertices = [&](const auto& vertex_kinds) {
    for (uint32_t vertex = 0; vertex < vertex_kinds.size(); ++vertex) {
      graph_.vertex_labels[vertex] = vertex_labels_[vertex_kinds[vertex]];
    }
    for (uint32_t vertex = 0; !is_plain_ && vertex < vertex_kinds.size(); ++vertex) {
      const uint32_t loops = kinds_.vertices[vertex_kinds[vertex]].loops;
      if (loops != kNone) add_bundle(vertex, vertex, loops);
    }
    interrupt.tick(4 * vertex_kinds.size());
  };
  if (packed.is_small()) {
    read_vertices(packed.small().vertex_kinds);
    for (const SmallGraph::Pair& pair : packed.small().pairs) {
      add_bundle(pair.lower, pair.higher, pair.kind);
    }
    return graph_;
  }
  const SimpleGraph simple = packed.simple(kinds_, unused_);
  read_vertices(simple.vertex_kinds);
  for (uint32_t vertex = 0; vertex < simple.vertex_count(); ++vertex) {
    interrupt.tick(1 + simple.degree(vertex));
    for (uint32_t arc = simple.offsets[vertex]; arc < simple.offsets[vertex + 1]; ++arc) {
      const uint32_t target = simple.arc_targets[arc];
      if (target > vertex) add_bundle(vertex, target, simple.arc_kinds[arc]);
    }
  }
  return graph_;
}

}  // namespace graphsieve
