#include "client/cli/graph_file.h"

#include <algorithm>
#include <utility>

#include "client/cli/console.h"
#include "graph/error.h"
#include "graph/formats/edge_list.h"
#include "graph/formats/graphml.h"
#include "graph/formats/smarts.h"

namespace graphsieve {
namespace {

// How many records may lack the attribute that a label flag names before the flag counts as a slip.
constexpr size_t kMostRecordsAhead = 1000;
constexpr const char* kSmartsAreQueries =
    "SMARTS are queries, not molecules; if these are SMILES, say --format smiles";

ReadOptions read_options(const FileFlags& flags) {
  ReadOptions options = flags.options;
  options.directed = flags.directed;
  options.overrides_direction = flags.directed || flags.undirected;
  options.warn = [](const std::string& message) { tell(message); };
  if (flags.header || flags.no_header) options.has_header = flags.header;
  return options;
}

bool lacks(const LabelCensus::Part& part, const std::string& choice) {
  return !choice.empty() && choice != kNoLabel && part.labelled == 0;
}

}  // namespace

void FileFlags::declare(Command& command) {
  std::vector<std::string> names;
  std::string listed;
  for (const Format* known : all_formats()) names.emplace_back(known->name);
  std::ranges::sort(names);
  for (const std::string& name : names) listed += (listed.empty() ? "" : ", ") + name;
  const auto text = [&](const char* name, std::string& value, const char* word, const char* help) {
    command.text(name, value, help).shown_as(word);
  };
  command.heading("Files");
  command.choice("--format", format, names, listed + " (default: detect it)").shown_as("NAME");
  text("--encoding", options.encoding, "NAME", "The text's encoding (default: detect it)");
  const Flag first = command.flag("--directed", directed, "Edges have a direction");
  command.flag("--undirected", undirected, "Edges have no direction").excludes(first);
  text("--vertex-label", options.vertex_label, "KEY",
       "The attribute or column that is the label, or none (default: label)");
  text("--edge-label", options.edge_label, "KEY", "The same for edges");
  text("--vertex-table", options.vertex_table, "FILE",
       "For an edge list: a row for each vertex, with its label and attributes");
  text("--source-column", options.source_column, "COLUMN",
       "Where edges begin: by name, or by number from 1 (default: detect it)");
  text("--target-column", options.target_column, "COLUMN", "The same for where they end");
  text("--smiles-column", options.smiles_column, "COLUMN", "The same for SMILES");
  text("--id-column", options.id_column, "COLUMN",
       "The same for the ids of molecules or of a vertex table, or an SD field's name");
  const Flag with = command.flag("--header", header, "An edge list's first row is a header");
  command.flag("--no-header", no_header, "An edge list's first row is an edge").excludes(with);
}

FileFlags FileFlags::without_layout() const {
  FileFlags flags = *this;
  flags.header = flags.no_header = false;
  flags.options.vertex_table = flags.options.source_column = flags.options.target_column = "";
  return flags;
}

GraphFile::GraphFile(const std::string& path, const FileFlags& flags, FileRole role)
    : role_(role),
      vertex_label_(flags.options.vertex_label),
      edge_label_(flags.options.edge_label),
      files_(path, flags.format.empty() ? nullptr : &format_named(flags.format),
             read_options(flags)) {
  if (role == FileRole::patterns) return;
  const Format* format = files_.formats().front();
  if (format == &kSmartsFormat) refuse("{}: {}", files_.name(), kSmartsAreQueries);
  if (format != &kEdgeListFormat && !flags.options.vertex_table.empty()) {
    refuse("{}: --vertex-table is for edge lists, and this is read as {} (see --format)",
           files_.name(), format->name);
  }
}

bool GraphFile::has_attributes() const {
  return !holds_molecules() && std::ranges::any_of(files_.formats(), &Format::has_attributes);
}

void GraphFile::begin(bool directed) {
  files_.begin(directed);
  if (role_ == FileRole::graphs && !(vertex_label_ + edge_label_).empty()) check_label_flags();
}

void GraphFile::check_label_flags() {
  if (!has_attributes()) {
    return tell(
        fmt::format("{}: --vertex-label and --edge-label change nothing, as it has no "
                    "attributes to choose from",
                    files_.name()));
  }
  const auto lacks_any = [&] {
    return lacks(census_.vertices(), vertex_label_) || lacks(census_.edges(), edge_label_);
  };
  for (FileRecord record; lacks_any() && ahead_.size() < kMostRecordsAhead && read(record);) {
    ahead_.push_back(std::move(record));
  }
  const auto check = [&](const LabelCensus::Part& part, const std::string& choice,
                         const char* noun) {
    if (part.elements == 0 || !lacks(part, choice)) return;
    refuse("{0}: no {1} has the attribute \"{2}\" (--{1}-label); {3}", files_.name(), noun, choice,
           part.keys.empty() ? "they have none" : "they have: " + part.listed_keys());
  };
  check(census_.vertices(), vertex_label_, "vertex");
  check(census_.edges(), edge_label_, "edge");
}

bool GraphFile::read(FileRecord& record) {
  if (!files_.next(record)) return false;
  if (role_ == FileRole::graphs && record.graph.source.format == SourceText::Format::smarts) {
    record = {.problem = kSmartsAreQueries, .line = record.line};
  }
  if (ignores_stock_name_ && files_.formats().front() == &kGraphmlFormat &&
      record.graph.id == kStockGraphName) {
    record.graph.id.clear();
  }
  census_.add(record.graph);
  return true;
}

bool GraphFile::next(FileRecord& record) {
  if (!ahead_.empty()) {
    record = std::move(ahead_.front());
    ahead_.pop_front();
    return true;
  }
  if (!has_ended_ && read(record)) return true;
  if (!std::exchange(has_ended_, true) && has_attributes()) remark_on_labels();
  return false;
}

void GraphFile::remark_on_labels() const {
  const LabelCensus::Part& vertices = census_.vertices();
  if (role_ == FileRole::patterns) {
    for (const LabelCensus::Part* part : {&vertices, &census_.edges()}) {
      if (part->keys.empty()) continue;
      tell(fmt::format("{}: a match must also have equal {} attributes: {}", files_.name(),
                       part == &vertices ? "vertex" : "edge", part->listed_keys()));
    }
  } else if (vertex_label_.empty() && census_.has_display_names()) {
    tell(fmt::format(
        "{}: the vertex labels look like unique display names ({} for {}), so a label matches one "
        "vertex; --vertex-label chooses {}",
        files_.name(), counted(vertices.labels.size(), "label"),
        counted(vertices.labelled, "vertex", "vertices"),
        vertices.keys.empty() ? "none" : "none or one of: " + vertices.listed_keys()));
  }
}

}  // namespace graphsieve
