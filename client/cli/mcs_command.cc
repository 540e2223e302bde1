#include "client/cli/commands.h"
#include "client/cli/common_flags.h"
#include "client/cli/inline_graphs.h"

namespace graphsieve {
namespace {

struct McsFlags {
  std::vector<std::string> paths;
  std::vector<std::string> texts;
  std::vector<std::string> smiles;
  CommonFlags common;
  FileFlags files;
};

Exit run(const McsFlags& flags, const DatabaseFlags& database) {
  if (flags.paths.size() + flags.texts.size() + flags.smiles.size() != 2 ||
      flags.texts.size() > 1) {
    throw UsageError("give two files, or --smiles twice, or a file and --smiles or --pattern");
  }
  QueryFlags first;
  if (!flags.texts.empty()) {
    first.texts = flags.texts;
  } else if (!flags.smiles.empty()) {
    first.smiles = {flags.smiles.front()};
  } else {
    first.patterns_path = flags.paths.front();
  }
  InlineFile second = flags.paths.empty() ? InlineFile{inline_molecule(flags.smiles.back())}
                                          : read_inline_graphs(flags.paths.back(), flags.files);
  v1::CommonSubgraphRequest request;
  request.mutable_target()->Swap(&second.target);
  const v1::Content content = request.target().inline_graphs().content();
  std::vector<Query> queries =
      first.read(flags.files, request.target().inline_graphs().directed(), /*are_graphs=*/true);
  return second.exit_after(
      flags.common.run(Connection::without_database(database, flags.common.threads),
                       std::move(request), content, std::move(queries)));
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<McsFlags>();
  Command command = program.subcommand(
      "mcs", "Find the largest subgraph that two graphs or molecules share, storing nothing",
      "  graphsieve mcs a.txt b.txt --connected --timeout 60 --improvements\n"
      "  graphsieve mcs --smiles 'c1ccccc1CCN' --smiles 'c1ccccc1CC(C)N' --draw common.svg");
  command.texts("FILE", flags->paths, "The two files; with several graphs in them, every pair");
  command
      .texts("--pattern", flags->texts, "A graph such as '(:A)--(:B)' in place of the first file")
      .shown_as("TEXT");
  command.texts("--smiles", flags->smiles, "A molecule in place of the first file, or of each")
      .shown_as("S");
  flags->common.declare(command);
  flags->files.declare(command);
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(55, declare);

}  // namespace
}  // namespace graphsieve
