#include "storage/checked_record.h"

#include <algorithm>
#include <unordered_set>

#include "graph/bytes.h"
#include "graph/chem/molecule.h"
#include "graph/formats/encoding.h"
#include "storage/record.h"

namespace graphsieve {
namespace {

// Longer than ingest takes, as it may add a prefix and a suffix.
constexpr size_t kLongestId = 1 << 16;

void check_text(std::string_view text, const char* role) {
  if (!is_utf8(text)) refuse("{} is not UTF-8", role);
}

void check_attributes(const Attributes& attributes) {
  std::unordered_set<std::string_view> keys;
  for (const Attribute& attribute : attributes) {
    check_text(attribute.key, "an attribute's key");
    if (const auto* text = std::get_if<std::string>(&attribute.value)) {
      check_text(*text, "an attribute's value");
    }
    if (!keys.insert(attribute.key).second) {
      refuse("attribute \"{}\" is given twice", shortened(attribute.key));
    }
  }
}

void check_structure(const Graph& graph) {
  TagInterner distinct;
  for (const Tag& tag : graph.tags) {
    Attributes attributes = tag.attributes();
    check_attributes(attributes);
    check_text(tag.label().value_or(""), "a label");
    if (Tag(tag.label(), std::move(attributes)) != tag) refuse("a tag is not in its stored form");
    distinct.intern(tag);
  }
  if (distinct.tags().size() != graph.tags.size()) refuse("a tag is listed twice");
  const auto is_unknown = [&](uint32_t tag) { return tag >= graph.tags.size(); };
  if (std::ranges::any_of(graph.vertex_tags, is_unknown) ||
      std::ranges::any_of(graph.edges, is_unknown, &Edge::tag)) {
    refuse("a vertex or an edge names a tag that the graph does not have");
  }
  if (!graph.vertex_names.empty() && graph.vertex_names.size() != graph.vertex_count()) {
    refuse("only some of the vertices have names");
  }
  for (const std::string& name : graph.vertex_names) check_text(name, "a vertex's name");
  check_edge_ends(graph);
}

}  // namespace

Graph graph_of_record(std::string_view record, Content content) {
  Graph graph = decode_record(record);
  if (encode_record(decode_record_head(record), encode_record_body(graph)) != record) {
    refuse("the record is not in its stored form");
  }
  check_text(graph.id, "the id");
  if (graph.id.empty() || graph.id.size() > kLongestId ||
      graph.id.find_first_of("\r\n") != std::string::npos) {
    refuse("the id is empty, is too long or has a line break");
  }
  check_attributes(graph.properties);
  const SourceText::Format format = graph.source.format;
  if (content == Content::graphs) {
    if (format != SourceText::Format::none) refuse("a collection of plain graphs has a molecule");
    check_structure(graph);
    return graph;
  }
  if (format != SourceText::Format::smiles && format != SourceText::Format::molfile) {
    refuse("a collection of molecules has something else");
  }
  check_text(graph.source.text, "the molecule");
  Graph molecule = parse_molecule(graph.source);
  molecule.id = std::move(graph.id);
  molecule.properties = std::move(graph.properties);
  return molecule;
}

}  // namespace graphsieve
