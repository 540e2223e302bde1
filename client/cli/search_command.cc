#include "client/cli/commands.h"
#include "client/cli/match_flags.h"
#include "client/cpp/client.h"

namespace graphsieve {
namespace {

struct SearchFlags {
  std::string collection;
  QueryFlags query;
  MatchFlags match;
  FileFlags files;
};

Exit run(const SearchFlags& flags, const DatabaseFlags& database) {
  flags.query.require();
  const Connection connection(database, Access::read, flags.match.threads);
  const v1::Collection collection = connection->describe(flags.collection);
  v1::Target target;
  target.set_collection(flags.collection);
  return flags.match.run(
      connection, std::move(target), collection.content(),
      flags.query.read(flags.files, collection.directed(), flags.match.contained));
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<SearchFlags>();
  Command command = program.subcommand(
      "search", "Find the graphs of a collection that contain a pattern, and where",
      "  graphsieve search network --pattern '(a)--(b)--(c)--(a)' --report count\n"
      "  graphsieve search staff --pattern '(a:Person {age > 30})-[:knows]->(b)'\n"
      "  graphsieve search drugs --smiles 'c1ccccc1O' --limit 10 --draw phenols.html\n"
      "  graphsieve search drugs --smarts '[NX3;H2;!$(NC=O)]' --summary --explain\n"
      "  graphsieve search compounds --patterns queries.txt --output jsonl");
  command.text("COLLECTION", flags->collection, "The collection's name").required();
  flags->query.declare(command);
  flags->match.declare(command);
  flags->files.declare(command);
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(30, declare);

}  // namespace
}  // namespace graphsieve
