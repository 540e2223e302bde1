#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/rows.h"
#include "client/cpp/client.h"

namespace graphsieve {
namespace {

struct CollectionFlags {
  std::string name;
  OutputFlag output;
};

Exit print_collections(const std::vector<v1::Collection>& collections, Output output) {
  Rows rows(output, {"name", "content", "directed", "graphs", "vertices", "edges", "segments",
                     "search_bytes"});
  for (const v1::Collection& collection : collections) {
    rows.text(collection.name())
        .text(collection.content() == v1::CONTENT_GRAPHS ? "graphs" : "molecules")
        .boolean(collection.directed())
        .number(collection.graphs())
        .number(collection.vertices())
        .number(collection.edges())
        .number(collection.segments())
        .number(collection.search_bytes())
        .end();
  }
  rows.flush();
  if (collections.empty() && output == Output::table) tell("there are no collections");
  return Exit::done;
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<CollectionFlags>();

  Command list = program.subcommand("list", "List the collections", "  graphsieve list");
  flags->output.declare(list);
  database.declare(list);
  list.runs([flags, &database] {
    return print_collections(Connection(database, Access::read)->list(), flags->output.value());
  });

  Command info = program.subcommand("info", "Describe a collection",
                                    "  graphsieve info compounds --output jsonl");
  info.text("COLLECTION", flags->name, "The collection's name").required();
  flags->output.declare(info);
  database.declare(info);
  info.runs([flags, &database] {
    return print_collections({Connection(database, Access::read)->describe(flags->name)},
                             flags->output.value());
  });

  Command drop = program.subcommand("drop", "Remove a collection with all its graphs",
                                    "  graphsieve drop compounds");
  drop.text("COLLECTION", flags->name, "The collection's name").required();
  database.declare(drop);
  drop.runs([flags, &database] {
    Connection(database, Access::write)->drop(flags->name);
    tell("dropped \"" + flags->name + '"');
    return Exit::done;
  });
}

const Commands kEnlisted(70, declare);

}  // namespace
}  // namespace graphsieve
