#include "graph/formats/named_graph.h"

#include <algorithm>

#include "graph/formats/fields.h"
#include "graph/formats/stating_reader.h"

namespace graphsieve {

uint32_t NamedGraph::mention(std::string_view name, uint64_t line) {
  const uint32_t number = names_.number_of(name);
  if (number == mentions_.size()) mentions_.push_back({kNone, line});
  return number;
}

void NamedGraph::add_vertex(std::string_view name, const Tag& tag, uint64_t line) {
  const uint32_t number = mention(name, line);
  if (mentions_[number].position != kNone && first_repeat_ == kNone) {
    first_repeat_ = number;
    first_repeat_line_ = line;
  }
  mentions_[number].position = builder_.add_vertex(tag);
  vertices_.push_back(number);
}

void NamedGraph::add_edge(std::string_view source, std::string_view target, const Tag& tag,
                          uint64_t line) {
  const uint32_t from = mention(source, line);
  builder_.add_edge(from, mention(target, line), tag);
}

bool NamedGraph::knows_every_end() const {
  return std::ranges::count(mentions_, kNone, &Mention::position) == 0;
}

void NamedGraph::finish(FileRecord& record, Ends ends) {
  const std::vector<std::string>& names = names_.names();
  uint64_t line = record.line;
  const auto position_of = [&](uint32_t number) {
    const uint64_t position = ends == Ends::names ? mentions_[number].position
                                                  : parse_unsigned(names[number]).value_or(kNone);
    if (position < vertices_.size()) return static_cast<uint32_t>(position);
    line = mentions_[number].line;
    refuse("an edge names vertex \"{}\", which is not among the {} vertices of its graph",
           shortened(names[number]), vertices_.size());
  };
  attempt(record, line, [&] {
    if (ends == Ends::names && first_repeat_ != kNone) {
      line = first_repeat_line_;
      refuse("vertex \"{}\" is listed twice", shortened(names[first_repeat_]));
    }
    for (Edge& edge : edges()) {
      edge.source = position_of(edge.source);
      edge.target = position_of(edge.target);
    }
    Graph graph = builder_.finish();
    graph.vertex_names.reserve(vertices_.size());
    for (const uint32_t number : vertices_) graph.vertex_names.push_back(names[number]);
    drop_positional_names(graph.vertex_names);
    graph.id = std::move(record.graph.id);
    graph.properties = std::move(record.graph.properties);
    record.graph = std::move(graph);
  });
}

}  // namespace graphsieve
