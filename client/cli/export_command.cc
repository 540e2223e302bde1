#include <algorithm>
#include <cerrno>
#include <fstream>
#include <map>
#include <optional>
#include <system_error>

#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/graph_writer.h"
#include "client/cli/whole_file.h"
#include "client/cpp/client.h"
#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/format.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

struct ExportFlags {
  std::string collection;
  std::string path = "-";
  std::string format;
};

// Empty where the name does not say.
std::string format_for(const std::filesystem::path& path) {
  static const std::map<std::string, std::string> kFormats{
      {".smi", "smiles"},   {".smiles", "smiles"}, {".tsv", "smiles"},      {".sd", "sdf"},
      {".sdf", "sdf"},      {".csv", "csv"},       {".graphml", "graphml"}, {".json", "jsonl"},
      {".ndjson", "jsonl"}, {".jsonl", "jsonl"}};
  const std::string extension = lowercase(path.extension().string());
  if (extension == ".gz" || extension == ".zst") {
    throw UsageError("export does not compress; leave FILE out and pipe it to gzip or zstd");
  }
  // Text of another format under such a name would not be read back.
  const auto is_claimed = [&](const Format* format) {
    return std::ranges::count(format->extensions, extension) != 0;
  };
  if (!kFormats.contains(extension) && std::ranges::any_of(all_formats(), is_claimed)) {
    throw UsageError("export does not write " + extension + " files; see --format");
  }
  const auto found = kFormats.find(extension);
  return found == kFormats.end() ? "" : found->second;
}

// A file that is there stays as it is until the new one is whole. A pipe or a device cannot wait.
class Destination {
 public:
  explicit Destination(std::string path) : path_(std::move(path)) {
    if (path_ == "-") return;
    if (std::error_code error; std::filesystem::is_other(path_, error)) {
      stream_.emplace(path_, std::ios::binary);
    } else {
      file_.emplace(path_, /*may_overwrite=*/true);
    }
  }

  void write(std::string_view text) {
    if (file_) return file_->append(text);
    if (!stream_) return print_file(text);
    if (!(*stream_ << text << std::flush)) {
      refuse("cannot write {}: {}", path_, std::generic_category().message(errno));
    }
  }

  void finish() {
    if (file_) file_->finish();
  }

 private:
  const std::string path_;
  std::optional<WholeFile> file_;
  std::optional<std::ofstream> stream_;
};

Exit run(const ExportFlags& flags, const DatabaseFlags& database) {
  const std::string format = flags.format.empty() ? format_for(flags.path) : flags.format;
  const Connection connection(database, Access::read);
  const v1::Collection collection = connection->describe(flags.collection);
  Destination destination(flags.path);
  const auto sink = [&](std::string_view text) { destination.write(text); };
  std::optional<GraphWriter> writer;
  connection->export_graphs(
      flags.collection, [&](const v1::Graph& graph) { writer->write(from_message(graph)); },
      [&](const v1::Survey& survey) {
        writer.emplace(
            GraphWriter::Setting{format,
                                 collection.content() == v1::CONTENT_MOLECULES,
                                 collection.directed(),
                                 {survey.property_keys().begin(), survey.property_keys().end()},
                                 survey.molfiles() != 0},
            sink);
      });
  writer.value().finish();
  destination.finish();
  if (format.empty() && std::filesystem::path(flags.path).has_extension()) {
    tell(fmt::format("{}: the name gives no format, so it is written as {}; see --format",
                     flags.path, writer->format()));
  }
  return Exit::done;
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<ExportFlags>();
  Command command =
      program.subcommand("export", "Write a whole collection to a file",
                         "  graphsieve export drugs drugs.sdf\n"
                         "  graphsieve export people people.graphml\n"
                         "  graphsieve export drugs --format jsonl | gzip > drugs.jsonl.gz");
  command.text("COLLECTION", flags->collection, "The collection's name").required();
  command.text("FILE", flags->path, "Where to write (default: standard output)");
  command.choice("--format,--output", flags->format,
                 {"gspan", "graphml", "jsonl", "smiles", "sdf", "csv"},
                 "gspan, graphml, jsonl, smiles, sdf or csv (default: by the file's name, else "
                 "gspan, or as the molecules came)");
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(90, declare);

}  // namespace
}  // namespace graphsieve
