#include "storage/record.h"

#include "graph/bytes.h"

namespace graphsieve {
namespace {

RecordHead read_head(ByteReader& in) {
  return {std::string(in.text()), in.varint(), in.varint(), in.varint()};
}

// A count must not ask for more memory than the record's bytes could fill.
size_t bounded(uint64_t count, uint64_t most) {
  if (count > most) fail(ErrorCode::data_loss, "stored data is damaged: a count is too large");
  return count;
}

Graph read_details(const RecordHead& head, ByteReader& in) {
  Graph graph;
  graph.id = head.id;
  graph.properties = read_attributes(in);
  graph.source.format = static_cast<SourceText::Format>(in.varint());
  if (graph.source.format != SourceText::Format::none) {
    graph.source.text = in.text();
    graph.source.smiles = in.text();
  }
  return graph;
}

}  // namespace

std::string encode_record_body(const Graph& graph) {
  std::string bytes;
  ByteWriter out(bytes);
  write_attributes(graph.properties, out);
  out.varint(static_cast<uint64_t>(graph.source.format));
  if (graph.source.format != SourceText::Format::none) {
    out.text(graph.source.text);
    out.text(graph.source.smiles);
    return bytes;
  }
  out.varint(graph.tags.size());
  for (const Tag& tag : graph.tags) out.text(tag.bytes());
  for (const uint32_t tag : graph.vertex_tags) out.varint(tag);
  out.varint(graph.vertex_names.size());
  for (const std::string& name : graph.vertex_names) out.text(name);
  for (const Edge& edge : graph.edges) {
    out.varint(edge.source);
    out.varint(edge.target);
    out.varint(edge.tag);
  }
  return bytes;
}

std::string encode_record(const RecordHead& head, std::string_view body) {
  std::string bytes;
  bytes.reserve(head.id.size() + body.size() + 32);
  ByteWriter out(bytes);
  out.text(head.id);
  out.varint(head.origin);
  out.varint(head.vertex_count);
  out.varint(head.edge_count);
  out.raw(body);
  return bytes;
}

RecordHead decode_record_head(std::string_view record) {
  ByteReader in(record);
  return read_head(in);
}

Graph decode_record_details(std::string_view record) {
  ByteReader in(record);
  return read_details(read_head(in), in);
}

std::vector<std::string> decode_vertex_names(std::string_view record) {
  ByteReader in(record);
  const RecordHead head = read_head(in);
  if (read_details(head, in).source.format != SourceText::Format::none) return {};
  for (size_t tags = in.count(); tags != 0; --tags) in.text();
  for (uint64_t vertex = 0; vertex < head.vertex_count; ++vertex) in.varint();
  std::vector<std::string> names(in.count());
  for (std::string& name : names) name = in.text();
  return names;
}

Graph decode_record(std::string_view record) {
  ByteReader in(record);
  const RecordHead head = read_head(in);
  Graph graph = read_details(head, in);
  if (graph.source.format != SourceText::Format::none) return graph;
  graph.tags.resize(bounded(in.count(), record.size() / 3));
  for (Tag& tag : graph.tags) tag = Tag::from_bytes(in.text());
  graph.vertex_tags.resize(bounded(head.vertex_count, record.size()));
  for (uint32_t& tag : graph.vertex_tags) tag = in.varint32();
  graph.vertex_names.resize(bounded(in.count(), head.vertex_count));
  for (std::string& name : graph.vertex_names) name = in.text();
  graph.edges.resize(bounded(head.edge_count, record.size() / 3));
  for (Edge& edge : graph.edges) edge = {in.varint32(), in.varint32(), in.varint32()};
  return graph;
}

}  // namespace graphsieve
