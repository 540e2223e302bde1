#include "client/cli/commands.h"
#include "client/cli/inline_graphs.h"
#include "client/cli/match_flags.h"

namespace graphsieve {
namespace {

struct PairFlags {
  std::vector<std::string> paths;
  QueryFlags query;
  MatchFlags match;
  FileFlags files;
};

Exit run(PairFlags& flags, const DatabaseFlags& database) {
  if (flags.paths.size() != (flags.query.is_given() ? 1 : 2)) {
    throw UsageError("give a pattern file and a graph file, or a query flag and a graph file");
  }
  if (flags.paths.size() == 2) flags.query.patterns_path = flags.paths.front();
  InlineFile file = read_inline_graphs(flags.paths.back(), flags.files);
  v1::Target& target = file.target;
  std::vector<Query> queries = flags.query.read(
      flags.files.without_layout(), target.inline_graphs().directed(), flags.match.contained);
  const v1::Content content = target.inline_graphs().content();
  return file.exit_after(
      flags.match.run(Connection::without_database(database, flags.match.threads),
                      std::move(target), content, std::move(queries)));
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<PairFlags>();
  Command command = program.subcommand(
      "match", "Search the graphs of a file, storing nothing",
      "  graphsieve match triangle.txt network.txt --report count --unique\n"
      "  graphsieve match --pattern '(a)--(b)--(c)' friends.csv --draw paths.svg\n"
      "  graphsieve match a.txt b.txt --match exact --report first");
  command.texts("FILE", flags->paths, "The patterns, unless a flag gives them; then the graphs")
      .required();
  flags->query.declare(command);
  flags->match.declare(command);
  flags->files.declare(command);
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(50, declare);

}  // namespace
}  // namespace graphsieve
