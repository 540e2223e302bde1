#include "client/cli/graph_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "client/cli/console.h"
#include "client/cli/rows.h"
#include "graph/chem/molecule.h"
#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/gspan.h"
#include "graph/formats/json.h"
#include "graph/formats/sdf.h"

namespace graphsieve {
namespace {

constexpr size_t kBufferBytes = 64 << 10;

[[noreturn]] void refuse_temporary_file() {
  refuse("cannot use a temporary file: {}", std::generic_category().message(errno));
}

}  // namespace

GraphWriter::GraphWriter(Setting setting, std::function<void(std::string_view)> sink)
    : setting_(std::move(setting)), sink_(std::move(sink)), graphml_(setting_.directed, losses_) {
  std::string& format = setting_.format;
  if (format.empty()) {
    format = !setting_.has_molecules ? "gspan" : setting_.has_molfiles ? "sdf" : "smiles";
  }
  if (!setting_.has_molecules && (format == "smiles" || format == "sdf")) {
    refuse("plain graphs cannot be written as {}; choose gspan, graphml, csv or jsonl", format);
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
    write_json_line(graph, setting_.directed, text_);
  } else if (!setting_.has_molecules) {
    write_structure(graph);
  } else if (format == "gspan" || format == "graphml") {
    Graph atoms = parse_molecule(graph.source);
    atoms.id = graph.id;
    atoms.properties = graph.properties;
    write_structure(atoms);
    losses_.insert("the SMILES or SD record (it reads back as a plain graph)");
  } else {
    format == "sdf" ? write_sdf(graph, text_) : write_molecule_row(graph);
    const auto is_text = [](const Attribute& property) {
      return std::holds_alternative<std::string>(property.value);
    };
    if (!std::ranges::all_of(graph.properties, is_text)) losses_.insert("the types of properties");
    if (format == "sdf") add_sdf_losses(graph, losses_);
  }
  if (text_.size() >= kBufferBytes) pass_on();
}

void GraphWriter::write_structure(const Graph& graph) {
  if (setting_.format == "graphml") return graphml_.write(graph, text_);
  if (setting_.format == "csv") return write_element_rows(graph);
  write_gspan(graph, text_);
  add_gspan_losses(graph, setting_.directed, losses_);
}

// GraphML's head is known last, so the graphs wait in a file.
void GraphWriter::pass_on() {
  if (setting_.format != "graphml") return sink_(std::exchange(text_, {}));
  if (!waiting_) waiting_.reset(std::tmpfile());
  if (!waiting_ || std::fwrite(text_.data(), 1, text_.size(), waiting_.get()) != text_.size() ||
      std::fflush(waiting_.get()) != 0) {
    refuse_temporary_file();
  }
  text_.clear();
}

void GraphWriter::write_molecule_row(const Graph& molecule) {
  std::vector<std::string> cells{molecule.source.as_smiles(), molecule.id};
  for (const std::string& key : setting_.property_keys) {
    const auto property = std::ranges::find(molecule.properties, key, &Attribute::key);
    cells.push_back(property == molecule.properties.end() ? "" : text_of(property->value));
  }
  write_row(cells);
  if (molecule.source.format == SourceText::Format::molfile) {
    losses_.insert("coordinates and atom order");
  }
}

void GraphWriter::write_element_rows(const Graph& graph) {
  const auto label = [&](uint32_t tag) {
    return std::string(graph.tags[tag].label().value_or(""));
  };
  const auto has_attributes = [](const Tag& tag) { return !tag.attributes().empty(); };
  if (std::ranges::any_of(graph.tags, has_attributes)) losses_.insert("attributes");
  if (!graph.properties.empty()) losses_.insert("properties");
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
  if (setting_.format == "graphml") {
    sink_(graphml_.head());
    text_ += GraphmlWriter::kTail;
  }
  if (waiting_) {
    std::rewind(waiting_.get());
    std::string block(kBufferBytes, '\0');
    while (const size_t size = std::fread(block.data(), 1, block.size(), waiting_.get())) {
      sink_({block.data(), size});
    }
    if (std::ferror(waiting_.get()) != 0) refuse_temporary_file();
  }
  sink_(text_);
  if (losses_.empty()) return;
  tell(fmt::format("{} has no room for {}; jsonl keeps everything", setting_.format,
                   fmt::join(losses_, ", ")));
}

}  // namespace graphsieve
