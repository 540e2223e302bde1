#include <fmt/core.h>

#include <algorithm>

#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/graph_writer.h"
#include "client/cli/rows.h"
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
  const v1::Collection collection = connection->describe(flags.collection);
  const Output output = flags.output.value();
  GraphWriter::Setting setting{output == Output::jsonl ? "jsonl"
                               : output == Output::csv ? "csv"
                                                       : "",
                               collection.content() == v1::CONTENT_MOLECULES,
                               collection.directed()};
  std::vector<Graph> graphs;
  for (const std::string& id : flags.ids) {
    try {
      graphs.push_back(from_message(connection->get(flags.collection, id)));
    } catch (const CallError& error) {
      if (error.code() != grpc::NOT_FOUND) throw;
      tell(error.what());
      continue;
    }
    setting.has_molfiles |= graphs.back().source.format == SourceText::Format::molfile;
    for (const Attribute& property : graphs.back().properties) {
      if (std::ranges::count(setting.property_keys, property.key) != 0) continue;
      setting.property_keys.push_back(property.key);
    }
  }
  GraphWriter writer(std::move(setting), print_file);
  for (const Graph& graph : graphs) writer.write(graph);
  writer.finish();
  return exit_for(graphs.size(), flags.ids.size() - graphs.size());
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
