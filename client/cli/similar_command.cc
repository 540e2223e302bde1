#include "client/cli/commands.h"
#include "client/cli/common_flags.h"
#include "client/cpp/client.h"

namespace graphsieve {
namespace {

struct SimilarFlags {
  std::string collection;
  QueryFlags query;
  uint64_t top = 10;
  double min_similarity = 0;
  bool no_index = false;
  CommonFlags common{.timeout_seconds = 30};
  FileFlags files;
};

Exit run(const SimilarFlags& flags, const DatabaseFlags& database) {
  if (!flags.query.is_given())
    throw UsageError("give the query with --pattern, --patterns or --smiles");
  if (flags.min_similarity > 1) throw UsageError("--min-similarity goes from 0 to 1");
  v1::CommonSubgraphRequest request;
  request.mutable_target()->set_collection(flags.collection);
  request.set_top(flags.top);
  request.set_min_similarity(flags.min_similarity);
  request.set_skip_index(flags.no_index);
  request.set_with_smiles(true);
  const Connection connection(database, Access::read, flags.common.threads);
  const v1::Collection held = connection->describe(flags.collection);
  return flags.common.run(connection, std::move(request), held.content(),
                          flags.query.read(flags.files, held.directed(), /*are_graphs=*/true));
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<SimilarFlags>();
  Command command = program.subcommand(
      "similar", "Rank the graphs of a collection by the largest subgraph they share with a query",
      "  graphsieve similar drugs --smiles 'CC(=O)Oc1ccccc1C(=O)O' --top 5 --draw top.html\n"
      "  graphsieve similar compounds --patterns lead.txt --connected --min-similarity 0.8");
  command.text("COLLECTION", flags->collection, "The collection's name").required();
  flags->query.declare(command);
  command.heading("Ranking");
  command.count("--top", flags->top, 0, "How many graphs for each query; 0 is all (default: 10)");
  command
      .amount("--min-similarity", flags->min_similarity,
              "The least common size, as a share of the larger graph's, from 0 to 1", true)
      .shown_as("X");
  command.flag("--no-index", flags->no_index, "Solve every pair in full; the answer is the same");
  flags->common.declare(command);
  flags->files.declare(command);
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(40, declare);

}  // namespace
}  // namespace graphsieve
