#include "server/search_target.h"

#include "storage/record.h"

namespace graphsieve {

SearchTarget::SearchTarget(const CollectionSpec& spec, std::vector<Graph> graphs,
                           Interrupt& interrupt) {
  PackedRun run = pack(graphs, spec.directed, interrupt);
  CollectionInfo info;
  info.spec = spec;
  info.graph_count = graphs.size();
  if (!graphs.empty()) info.segments.emplace_back().graph_count = run.graphs.size();
  SegmentIds::Builder ids;
  std::vector<std::vector<std::string>> names;
  for (size_t position = 0; position < graphs.size(); ++position) {
    Graph& graph = graphs[position];
    Graph details;
    details.id = graph.id.empty() ? std::to_string(position) : std::move(graph.id);
    details.properties = std::move(graph.properties);
    details.source = std::move(graph.source);
    names.push_back(std::move(graph.vertex_names));
    graph = std::move(details);
    ids.add(position, graph.id, smiles_of(graph));
  }
  loose_ =
      std::make_shared<const Loose>(Loose{std::move(info), std::move(run), SegmentIds(ids.finish()),
                                          std::move(graphs), std::move(names)});
}

std::shared_ptr<const SegmentIds> SearchTarget::ids(const SegmentInfo& segment) const {
  if (snapshot_) return snapshot_->ids(segment);
  return {loose_, &loose_->ids};
}

std::shared_ptr<const KindTable> SearchTarget::kinds(const SegmentInfo& segment,
                                                     Interrupt& interrupt) const {
  if (snapshot_) return snapshot_->kinds(segment, interrupt);
  return {loose_, &loose_->run.table};
}

std::shared_ptr<const PackedGraphs> SearchTarget::graphs(const SegmentInfo& segment,
                                                         Interrupt& interrupt) const {
  if (snapshot_) return snapshot_->graphs(segment, interrupt);
  return {loose_, &loose_->run.graphs};
}

std::shared_ptr<const SegmentIndex> SearchTarget::index(const SegmentInfo& segment,
                                                        Interrupt& interrupt) const {
  return snapshot_ ? snapshot_->index(segment, interrupt) : nullptr;
}

Graph SearchTarget::details(uint64_t serial) const {
  return snapshot_ ? decode_record_details(snapshot_->record(serial)) : loose_->details[serial];
}

std::vector<std::string> SearchTarget::vertex_names(uint64_t serial) const {
  if (!snapshot_) return loose_->vertex_names[serial];
  if (!info().may_name_vertices) return {};
  return decode_vertex_names(snapshot_->record(serial));
}

}  // namespace graphsieve
