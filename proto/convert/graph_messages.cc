#include "proto/convert/graph_messages.h"

#include <algorithm>
#include <set>

#include "graph/error.h"

namespace graphsieve {
namespace {

using google::protobuf::RepeatedField;
using google::protobuf::RepeatedPtrField;

constexpr size_t kPieceBytes = 1 << 20;

void check_length(const char* field, size_t length, size_t expected, const char* things) {
  if (length != 0 && length != expected) {
    refuse("{} has {} entries, but the graph has {} {}", field, length, expected, things);
  }
}

void check_columns(const v1::Graph& message, uint64_t vertices) {
  const size_t edges = message.edge_sources_size();
  if (vertices > kMostVertices || edges > kMostEdges) {
    refuse("the graph has {} vertices and {} edges; the limits are {} and {}", vertices, edges,
           kMostVertices, kMostEdges);
  }
  if (message.edge_targets_size() != message.edge_sources_size()) {
    refuse("edge_sources has {} entries, but edge_targets has {}", edges,
           message.edge_targets_size());
  }
  check_length("vertex_tags", message.vertex_tags_size(), vertices, "vertices");
  check_length("vertex_names", message.vertex_names_size(), vertices, "vertices");
  check_length("edge_tags", message.edge_tags_size(), edges, "edges");
}

size_t bytes_of(uint32_t /*number*/) { return 5; }
size_t bytes_of(const std::string& text) { return text.size() + 4; }
size_t bytes_of(const google::protobuf::Message& message) { return message.ByteSizeLong() + 4; }

}  // namespace

uint64_t vertex_count_of(const v1::Graph& message) {
  if (message.vertex_count() != 0) return message.vertex_count();
  return std::max(message.vertex_tags_size(), message.vertex_names_size());
}

Value value_of(const v1::Attribute& message) {
  switch (message.value_case()) {
    case v1::Attribute::kText:
      return message.text();
    case v1::Attribute::kInteger:
      return message.integer();
    case v1::Attribute::kReal:
      return message.real();
    case v1::Attribute::kBoolean:
      return message.boolean();
    default:
      refuse("attribute \"{}\" has no value", message.key());
  }
}

Attributes from_messages(const RepeatedPtrField<v1::Attribute>& messages) {
  Attributes attributes;
  std::set<std::string_view> keys;
  for (const v1::Attribute& message : messages) {
    if (!keys.insert(message.key()).second)
      refuse("attribute \"{}\" is given twice", message.key());
    attributes.push_back({message.key(), value_of(message)});
  }
  return attributes;
}

Graph from_message(const v1::Graph& message) {
  const uint64_t vertices = vertex_count_of(message);
  check_id(message.id());
  check_columns(message, vertices);

  // A sender may repeat a tag; from here on, equal tags have equal numbers.
  TagInterner tags;
  std::vector<uint32_t> numbers;
  numbers.reserve(message.tags_size());
  for (const v1::Tag& tag : message.tags()) {
    const auto label =
        tag.has_label() ? std::optional<std::string_view>(tag.label()) : std::nullopt;
    numbers.push_back(tags.intern(Tag(label, from_messages(tag.attributes()))));
  }
  uint32_t untagged = kNone;
  const auto tag_at = [&](const RepeatedField<uint32_t>& column, int entry, const char* thing) {
    if (column.empty()) return untagged != kNone ? untagged : untagged = tags.intern(Tag());
    if (column[entry] >= numbers.size()) {
      refuse("{} {} names tag {}, but the graph has {} tags", thing, entry, column[entry],
             numbers.size());
    }
    return numbers[column[entry]];
  };

  Graph graph;
  graph.id = message.id();
  graph.vertex_tags.resize(vertices);
  for (int vertex = 0; vertex < static_cast<int>(vertices); ++vertex) {
    graph.vertex_tags[vertex] = tag_at(message.vertex_tags(), vertex, "vertex");
  }
  graph.edges.resize(message.edge_sources_size());
  for (int i = 0; i < message.edge_sources_size(); ++i) {
    graph.edges[i] = {message.edge_sources(i), message.edge_targets(i),
                      tag_at(message.edge_tags(), i, "edge")};
  }
  check_edge_ends(graph);
  graph.tags = tags.take();
  graph.vertex_names.assign(message.vertex_names().begin(), message.vertex_names().end());
  graph.properties = from_messages(message.properties());
  if (const v1::Molecule& molecule = message.molecule(); !molecule.molfile().empty()) {
    graph.source = {SourceText::Format::molfile, molecule.molfile(), molecule.smiles()};
  } else if (message.has_molecule()) {
    graph.source = {SourceText::Format::smiles, molecule.smiles(), {}};
  }
  return graph;
}

void to_messages(const Attributes& attributes, RepeatedPtrField<v1::Attribute>& messages) {
  for (const Attribute& attribute : attributes) {
    v1::Attribute& message = *messages.Add();
    message.set_key(attribute.key);
    if (const auto* text = std::get_if<std::string>(&attribute.value)) {
      message.set_text(*text);
    } else if (const auto* integer = std::get_if<int64_t>(&attribute.value)) {
      message.set_integer(*integer);
    } else if (const auto* real = std::get_if<double>(&attribute.value)) {
      message.set_real(*real);
    } else {
      message.set_boolean(std::get<bool>(attribute.value));
    }
  }
}

void to_message(const Graph& graph, v1::Graph& message) {
  message.set_id(graph.id);
  to_messages(graph.properties, *message.mutable_properties());
  if (const SourceText& source = graph.source; source.format != SourceText::Format::none) {
    message.mutable_molecule()->set_smiles(source.as_smiles());
    if (source.format == SourceText::Format::molfile)
      message.mutable_molecule()->set_molfile(source.text);
    return;
  }
  message.set_vertex_count(graph.vertex_count());
  for (const Tag& tag : graph.tags) {
    v1::Tag& added = *message.add_tags();
    if (const auto label = tag.label()) added.set_label(label->data(), label->size());
    to_messages(tag.attributes(), *added.mutable_attributes());
  }
  const auto is_tagged = [&](uint32_t tag) { return graph.tags[tag] != Tag(); };
  if (std::ranges::any_of(graph.vertex_tags, is_tagged)) {
    message.mutable_vertex_tags()->Add(graph.vertex_tags.begin(), graph.vertex_tags.end());
  }
  const auto copy_column = [&](RepeatedField<uint32_t>& column, uint32_t Edge::*field) {
    column.Reserve(static_cast<int>(graph.edges.size()));
    for (const Edge& edge : graph.edges) column.AddAlreadyReserved(edge.*field);
  };
  copy_column(*message.mutable_edge_sources(), &Edge::source);
  copy_column(*message.mutable_edge_targets(), &Edge::target);
  if (std::ranges::any_of(graph.edges, is_tagged, &Edge::tag)) {
    copy_column(*message.mutable_edge_tags(), &Edge::tag);
  }
  message.mutable_vertex_names()->Add(graph.vertex_names.begin(), graph.vertex_names.end());
}

void to_message(const Graph& graph, v1::Pattern& message) {
  switch (graph.source.format) {
    case SourceText::Format::none:
      return to_message(graph, *message.mutable_graph());
    case SourceText::Format::smiles:
      return message.set_smiles(graph.source.text);
    case SourceText::Format::smarts:
      return message.set_smarts(graph.source.text);
    case SourceText::Format::molfile:
      return message.set_molfile(graph.source.text);
  }
}

void split_into_pieces(v1::Graph whole, const std::function<void(v1::Graph&, bool)>& take) {
  if (whole.ByteSizeLong() <= kPieceBytes) return take(whole, false);

  v1::Graph piece;
  size_t bytes = 0;
  const auto move_column = [&](auto column_of) {
    auto& column = *(whole.*column_of)();
    for (auto& entry : column) {
      if (bytes >= kPieceBytes) {
        take(piece, true);
        piece.Clear();
        bytes = 0;
      }
      bytes += bytes_of(entry);
      *(piece.*column_of)()->Add() = std::move(entry);
    }
    column.Clear();
  };
  for (const auto column_of : {&v1::Graph::mutable_edge_sources, &v1::Graph::mutable_edge_targets,
                               &v1::Graph::mutable_vertex_tags, &v1::Graph::mutable_edge_tags}) {
    move_column(column_of);
  }
  move_column(static_cast<RepeatedPtrField<v1::Tag>* (v1::Graph::*)()>(&v1::Graph::mutable_tags));
  move_column(static_cast<RepeatedPtrField<std::string>* (v1::Graph::*)()>(
      &v1::Graph::mutable_vertex_names));
  piece.MergeFrom(whole);
  take(piece, false);
}

}  // namespace graphsieve
