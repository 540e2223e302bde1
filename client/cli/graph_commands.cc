#include <fmt/core.h>

#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/graph_printer.h"
#include "client/cpp/client.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

struct GraphFlags {
  std::string collection;
  std::vector<std::string> ids;
  OutputFlag output;
};

Exit exit_for(uint64_t found, uint64_t missing) {
  return missing == 0 ? Exit::done : found == 0 ? Exit::error : Exit::partial;
}

Exit get(const GraphFlags& flags, const DatabaseFlags& database) {
  const Connection connection(database, Access::read);
  GraphPrinter printer(flags.output.value(), connection->describe(flags.collection).directed());
  size_t missing = 0;
  for (const std::string& id : flags.ids) {
    try {
      printer.print(from_message(connection->get(flags.collection, id)));
    } catch (const CallError& error) {
      if (error.code() != grpc::NOT_FOUND) throw;
      tell(error.what());
      ++missing;
    }
  }
  return exit_for(flags.ids.size() - missing, missing);
}

Exit remove(const GraphFlags& flags, const DatabaseFlags& database) {
  const auto response = Connection(database, Access::write)->remove(flags.collection, flags.ids);
  for (const std::string& id : response.missing_ids()) {
    tell(fmt::format(R"(no graph "{}" in collection "{}")", id, flags.collection));
  }
  tell("deleted " + counted(response.deleted(), "graph"));
  return exit_for(response.deleted(), response.missing_ids_size());
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<GraphFlags>();
  const auto declare_graphs = [&](Command& command) {
    command.text("COLLECTION", flags->collection, "The collection's name").required();
    command.texts("ID", flags->ids, "The graphs' ids").required();
  };

  Command getting = program.subcommand("get", "Print stored graphs",
                                       "  graphsieve get compounds 17 > pattern.txt\n"
                                       "  graphsieve get compounds 17 18 --output jsonl");
  declare_graphs(getting);
  flags->output.declare(getting);
  database.declare(getting);
  getting.runs([flags, &database] { return get(*flags, database); });

  Command deleting =
      program.subcommand("delete", "Delete graphs by id", "  graphsieve delete compounds 17 18");
  declare_graphs(deleting);
  database.declare(deleting);
  deleting.runs([flags, &database] { return remove(*flags, database); });
}

const Commands kEnlisted(80, declare);

}  // namespace
}  // namespace graphsieve
