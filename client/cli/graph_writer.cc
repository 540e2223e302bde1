#include "client/cli/graph_writer.h"

#include <algorithm>
#include <utility>

#include "client/cli/console.h"
#include "client/cli/rows.h"
#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/gspan.h"
#include "graph/formats/sdf.h"

namespace graphsieve {
namespace {

constexpr size_t kBufferBytes = 64 << 10;

// The members that a tag adds to a JSON object, each after a comma.
std::string json_members(const Tag& tag) {
  std::string members;
  if (const auto label = tag.label()) members += ",\"label\":" + json_of(*label);
  if (const Attributes attributes = tag.attributes(); !attributes.empty()) {
    members += ",\"attributes\":" + json_of(attributes);
  }
  return members;
}

std::string json_of_structure(const Graph& graph, bool directed) {
  std::vector<std::string> members;
  members.reserve(graph.tags.size());
  for (const Tag& tag : graph.tags) members.push_back(json_members(tag));
  std::string json = fmt::format(R"("directed":{},"vertices":[)", directed);
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    const std::string name =
        graph.vertex_names.empty() ? std::to_string(vertex) : graph.vertex_names[vertex];
    json += fmt::format(R"({}{{"name":{}{}}})", vertex == 0 ? "" : ",",
                        json_of(std::string_view(name)), members[graph.vertex_tags[vertex]]);
  }
  json += "],\"edges\":[";
  for (const Edge& edge : graph.edges) {
    json += fmt::format(R"({}{{"source":{},"target":{}{}}})", json.back() == '[' ? "" : ",",
                        edge.source, edge.target, members[edge.tag]);
  }
  return json + ']';
}

std::string json_of_source(const SourceText& source) {
  std::string json = "\"smiles\":" + json_of(std::string_view(source.as_smiles()));
  if (source.format != SourceText::Format::molfile) return json;
  return json + ",\"molfile\":" + json_of(std::string_view(source.text));
}

}  // namespace

GraphWriter::GraphWriter(Setting setting, std::function<void(std::string_view)> sink)
    : setting_(std::move(setting)), sink_(std::move(sink)) {
  std::string& format = setting_.format;
  if (format.empty()) {
    format = !setting_.has_molecules ? "gspan" : setting_.has_molfiles ? "sdf" : "smiles";
  }
  if (setting_.has_molecules ? format == "gspan" : format == "smiles" || format == "sdf") {
    refuse("{} cannot be written as {}; choose {}, csv or jsonl",
           setting_.has_molecules ? "molecules" : "plain graphs", format,
           setting_.has_molecules ? "smiles, sdf" : "gspan");
  }
  const std::vector<std::string>& keys = setting_.property_keys;
  if (format == "csv" && !setting_.has_molecules) {
    write_row({"graph", "vertex", "name", "source", "target", "label"});
  } else if (format == "csv" || (format == "smiles" && !keys.empty())) {
    std::vector<std::string> header{"smiles", "id"};
    header.insert(header.end(), keys.begin(), keys.end());
    write_row(header);
  }
}

void GraphWriter::write(const Graph& graph) {
  const std::string& format = setting_.format;
  if (format == "jsonl") {
    text_ += fmt::format("{{\"id\":{},\"properties\":{},{}}}\n",
                         json_of(std::string_view(graph.id)), json_of(graph.properties),
                         setting_.has_molecules ? json_of_source(graph.source)
                                                : json_of_structure(graph, setting_.directed));
  } else if (format == "sdf") {
    write_sdf(graph, text_);
  } else if (setting_.has_molecules) {
    write_molecule_row(graph);
  } else {
    format == "csv" ? write_element_rows(graph) : write_gspan(graph, text_);
    const auto has_attributes = [](const Tag& tag) { return !tag.attributes().empty(); };
    if (!graph.properties.empty() || std::ranges::any_of(graph.tags, has_attributes)) {
      dropped_ = "attributes and properties";
    }
  }
  if (text_.size() >= kBufferBytes) sink_(std::exchange(text_, {}));
}

void GraphWriter::write_molecule_row(const Graph& molecule) {
  std::vector<std::string> cells{molecule.source.as_smiles(), molecule.id};
  for (const std::string& key : setting_.property_keys) {
    const auto property = std::ranges::find(molecule.properties, key, &Attribute::key);
    cells.push_back(property == molecule.properties.end() ? "" : text_of(property->value));
  }
  write_row(cells);
  if (molecule.source.format == SourceText::Format::molfile)
    dropped_ = "coordinates and atom order";
}

void GraphWriter::write_element_rows(const Graph& graph) {
  const auto label = [&](uint32_t tag) {
    return std::string(graph.tags[tag].label().value_or(""));
  };
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    write_row({graph.id, std::to_string(vertex),
               graph.vertex_names.empty() ? "" : graph.vertex_names[vertex], "", "",
               label(graph.vertex_tags[vertex])});
  }
  for (const Edge& edge : graph.edges) {
    write_row({graph.id, "", "", std::to_string(edge.source), std::to_string(edge.target),
               label(edge.tag)});
  }
}

void GraphWriter::write_row(const std::vector<std::string>& cells) {
  const bool is_csv = setting_.format == "csv";
  for (const std::string& cell : cells) {
    text_ += is_csv ? csv_cell(cell) : quoted_if_needed(cell, '\t');
    text_ += &cell == &cells.back() ? '\n' : is_csv ? ',' : '\t';
  }
}

void GraphWriter::finish() {
  sink_(text_);
  if (dropped_.empty()) return;
  tell(fmt::format("{} has no room for {}; jsonl keeps everything", setting_.format, dropped_));
}

}  // namespace graphsieve
