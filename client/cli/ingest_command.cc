#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

#include "client/cli/commands.h"
#include "client/cli/ingest_report.h"
#include "client/cli/record_batcher.h"
#include "client/cpp/client.h"
#include "graph/error.h"
#include "graph/formats/encoding.h"

namespace graphsieve {
namespace {

struct IngestFlags {
  std::string collection;
  std::vector<std::string> paths;
  bool replace = false;
  bool skip_existing = false;
  bool strict = false;
  std::string id_prefix;
  uint64_t threads = 0;
  FileFlags files;
};

std::optional<v1::Collection> find_collection(const std::string& name,
                                              const Connection& connection) {
  try {
    return connection->describe(name);
  } catch (const CallError& error) {
    if (error.code() != grpc::NOT_FOUND) throw;
    return std::nullopt;
  }
}

// Begins the file. Creates the collection to suit it, or checks that the one there does.
v1::Collection collection_for(GraphFile& file, const IngestFlags& flags,
                              const Connection& connection) {
  const std::string& name = flags.collection;
  const std::optional<v1::Collection> found = find_collection(name, connection);
  v1::CreateCollectionRequest request;
  request.set_name(name);
  request.set_content(file.holds_molecules() ? v1::CONTENT_MOLECULES : v1::CONTENT_GRAPHS);
  request.set_directed(file.stated_direction().value_or(found && found->directed()));
  // A flag that does not fit the file should create no collection.
  file.begin(request.directed());
  try {
    if (!found) return connection->create(request);
  } catch (const CallError& error) {
    if (error.code() != grpc::ALREADY_EXISTS) throw;
  }
  v1::Collection collection = found ? *found : connection->describe(name);
  if (collection.content() != request.content()) {
    const auto word = [](v1::Content content) {
      return content == v1::CONTENT_GRAPHS ? "plain graphs" : "molecules";
    };
    refuse("{}: the file has {}, but collection \"{}\" holds {}; name another", file.input().name(),
           word(request.content()), name, word(collection.content()));
  }
  if (request.directed() != collection.directed()) {
    const char* held = collection.directed() ? "directed" : "undirected";
    if (flags.files.directed || flags.files.undirected) {
      refuse("collection \"{}\" is {}, so --{} cannot apply; say --{}, or name another", name, held,
             request.directed() ? "directed" : "undirected", held);
    }
    refuse(
        "{}: collection \"{}\" is {}, but the file is not; read it so with --{}, or name another",
        file.input().name(), name, held, held);
  }
  return collection;
}

v1::IngestOptions options_for(const std::string& path, const IngestFlags& flags) {
  v1::IngestOptions options;
  options.set_collection(flags.collection);
  options.set_on_existing(flags.replace         ? v1::ON_EXISTING_REPLACE
                          : flags.skip_existing ? v1::ON_EXISTING_SKIP
                                                : v1::ON_EXISTING_REJECT);
  options.set_id_prefix(flags.id_prefix);
  options.set_strict(flags.strict);
  options.set_source(mended_utf8(std::filesystem::path(path).filename().string()));
  return options;
}

// Returns whether every record was taken.
bool ingest_file(const std::string& path, const IngestFlags& flags,
                 const std::function<const Connection&()>& connect) {
  const auto start = IngestReport::Clock::now();
  GraphFile file(path, flags.files, FileRole::graphs);
  if (flags.paths.size() > 1) file.ignore_stock_name();
  const Connection& connection = connect();
  const v1::Collection collection = collection_for(file, flags, connection);
  RecordBatcher batcher(file);
  IngestReport report(file, collection, start);
  try {
    connection->ingest(
        options_for(path, flags),
        [&](v1::IngestRequest& request) {
          const bool has_more = batcher.fill(request);
          report.note_reading();
          return has_more;
        },
        [&](const v1::IngestResponse& response) { report.add(response); });
  } catch (const std::exception&) {
    if (report.records() != 0) report.conclude();
    throw;
  }
  if (report.records() == 0) refuse("{}: there is no record in the file", file.input().name());
  report.conclude();
  return !report.has_rejections();
}

Exit run(const IngestFlags& flags, const DatabaseFlags& database) {
  // A mistyped name should not show only after an hour, or leave an empty database behind.
  for (const std::string& path : flags.paths) {
    if (path != "-" && access(path.c_str(), R_OK) != 0) {
      refuse("{}: {}", path, std::generic_category().message(errno));
    }
  }
  std::optional<Connection> connection;
  const auto connect = [&]() -> const Connection& {
    if (!connection) connection.emplace(database, Access::create, flags.threads);
    return *connection;
  };
  Exit exit = Exit::done;
  for (const std::string& path : flags.paths) {
    if (ingest_file(path, flags, connect)) continue;
    exit = Exit::partial;
    if (flags.strict) break;
  }
  return exit;
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<IngestFlags>();
  Command command =
      program.subcommand("ingest", "Load files into a collection, creating it if needed",
                         "  graphsieve ingest drugs drugs.smi\n"
                         "  graphsieve ingest drugs more.sdf.gz --id-prefix more-\n"
                         "  graphsieve ingest people edges.csv --vertex-table people.csv\n"
                         "  graphsieve ingest teams football.gml --vertex-label value\n"
                         "  graphsieve ingest graphs graphs.txt --skip-existing   # resume");
  command.text("COLLECTION", flags->collection, "The collection's name").required();
  command.texts("FILE", flags->paths, "Plain, gzip or zstd, or a folder; - is standard input")
      .required();
  const Flag replace = command.flag("--replace", flags->replace, "Replace graphs whose ids exist");
  command
      .flag("--skip-existing", flags->skip_existing,
            "Pass over graphs whose ids exist; this resumes an interrupted load")
      .excludes(replace);
  command.text("--id-prefix", flags->id_prefix, "Put this before every id");
  command.flag("--strict", flags->strict, "Stop at the first record that is rejected");
  command.count("--threads", flags->threads, 0,
                "Worker threads, unless a server does the work (default: one for each core)");
  flags->files.declare(command);
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(20, declare);

}  // namespace
}  // namespace graphsieve
