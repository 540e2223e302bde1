// Lends the file readers to clients in other languages. The output is a series of frames: a line of
// JSON, and then as many bytes of a message as its member "bytes" says. The first frame describes
// the file, and each later one has records, or patterns.

#include <nlohmann/json.hpp>

#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/query_flags.h"
#include "client/cli/record_batcher.h"
#include "client/cli/terminal.h"
#include "graph/error.h"
#include "graph/formats/encoding.h"
#include "graphsieve/v1/match.pb.h"

namespace graphsieve {
namespace {

using Json = nlohmann::json;

constexpr int kFramesVersion = 1;

struct ParseFlags {
  std::string path;
  bool as_patterns = false;
  bool for_directed = false;
  bool among_others = false;
  FileFlags files;
};

void print_frame(Json head, const std::string& message = {}) {
  head["bytes"] = message.size();
  print(head.dump() + '\n' + message);
}

void print_records(const ParseFlags& flags) {
  GraphFile file(flags.path, flags.files, FileRole::graphs);
  if (flags.among_others) file.ignore_stock_name();
  const bool directed = file.stated_direction().value_or(flags.for_directed);
  file.begin(directed);
  print_frame({{"version", kFramesVersion},
               {"molecules", file.holds_molecules()},
               {"directed", directed},
               {"size", file.input().stored_size()}});
  RecordBatcher batcher(file);
  bool is_empty = true;
  for (v1::IngestRequest request; batcher.fill(request); request.Clear()) {
    is_empty = false;
    Json places = Json::array();
    for (const v1::Record& record : request.records()) {
      places.push_back(mended_utf8(file.place(record.line())));
    }
    print_frame({{"places", std::move(places)}, {"read", file.input().stored_bytes_read()}},
                request.SerializeAsString());
  }
  if (is_empty) refuse("{}: there is no record in the file", file.input().name());
}

void print_patterns(const ParseFlags& flags) {
  QueryFlags source;
  source.patterns_path = flags.path;
  v1::MatchRequest request;
  Json places = Json::array();
  Json problems = Json::array();
  for (Query& query : source.read(flags.files, flags.for_directed, /*are_graphs=*/false)) {
    *request.add_patterns() = std::move(query.message);
    places.push_back(mended_utf8(query.place));
    problems.push_back(mended_utf8(query.problem));
  }
  print_frame({{"version", kFramesVersion}});
  print_frame({{"places", std::move(places)}, {"problems", std::move(problems)}},
              request.SerializeAsString());
}

Exit run(const ParseFlags& flags) {
  if (Terminal::of_results().is_terminal) {
    throw UsageError("the output is binary, for a program to read; send it to a pipe or a file");
  }
  flags.as_patterns ? print_patterns(flags) : print_records(flags);
  return Exit::done;
}

void declare(Command& program, DatabaseFlags& /*database*/) {
  const auto flags = std::make_shared<ParseFlags>();
  Command command =
      program.subcommand("parse", "Turn a file into the API's messages, for the Python client",
                         "  graphsieve parse drugs.sdf.gz > records.bin\n"
                         "  graphsieve parse queries.smarts --as-patterns > patterns.bin");
  command.text("FILE", flags->path, "Plain, gzip or zstd, or a folder; - is standard input")
      .required();
  command.flag("--as-patterns", flags->as_patterns, "Write patterns, not records to ingest");
  command.flag("--for-directed", flags->for_directed, "It is for a collection that is directed");
  command.flag("--among-others", flags->among_others,
               "It is one of several files, so a GraphML graph called G has no name");
  flags->files.declare(command);
  command.runs([flags] { return run(*flags); });
}

const Commands kEnlisted(200, declare);

}  // namespace
}  // namespace graphsieve
