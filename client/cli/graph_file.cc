#include "client/cli/graph_file.h"

#include "client/cli/console.h"
#include "graph/error.h"
#include "graph/formats/smarts.h"

namespace graphsieve {
namespace {

ReadOptions read_options(const FileFlags& flags) {
  ReadOptions options;
  options.encoding = flags.encoding;
  options.smiles_column = flags.smiles_column;
  options.id_column = flags.id_column;
  options.warn = [](const std::string& message) { tell(message); };
  return options;
}

}  // namespace

void FileFlags::declare(Command& command) {
  std::vector<std::string> names;
  std::string listed;
  for (const Format* known : all_formats()) {
    names.emplace_back(known->name);
    listed += (listed.empty() ? "" : ", ") + names.back();
  }
  command.heading("Files");
  command.choice("--format", format, names, listed + " (default: detect it)").shown_as("NAME");
  command.text("--encoding", encoding, "The text's encoding (default: detect it)").shown_as("NAME");
  command
      .text("--smiles-column", smiles_column, "By name, or by number from 1 (default: detect it)")
      .shown_as("COLUMN");
  command.text("--id-column", id_column, "The same for ids, or an SD field's name")
      .shown_as("COLUMN");
  const Flag first = command.flag("--directed", directed, "Edges have a direction");
  command.flag("--undirected", undirected, "Edges have no direction").excludes(first);
}

GraphFile::GraphFile(const std::string& path, const FileFlags& flags)
    : input_(Input::open(path)),
      options_(read_options(flags)),
      format_(flags.format.empty() ? &detect_format(input_, options_)
                                   : &format_named(flags.format)) {
  if (flags.directed || flags.undirected) {
    stated_direction_ = flags.directed;
  } else if (format_->direction != FormatDirection::open) {
    stated_direction_ = format_->direction == FormatDirection::directed;
  }
}

void GraphFile::require_graphs() const {
  if (format_ != &kSmartsFormat) return;
  refuse("{}: SMARTS are queries, not molecules; if these are SMILES, say --format smiles",
         input_.name());
}

void GraphFile::begin(bool directed) {
  options_.directed = directed;
  reader_ = format_->open(input_, options_);
}

std::string GraphFile::place(uint64_t line) const {
  return line == 0 ? input_.name() : input_.name() + ':' + std::to_string(line);
}

}  // namespace graphsieve
