#include "client/cli/query_flags.h"

#include "graph/error.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {

void QueryFlags::declare(Command& command) {
  command.heading("Query");
  command.text("--patterns", patterns_path, "A file of one or many patterns; - is standard input")
      .shown_as("FILE");
}

void QueryFlags::require() const {
  if (!is_given()) throw UsageError("say what to look for with --patterns");
}

std::vector<Query> QueryFlags::read(const FileFlags& files, bool directed) const {
  GraphFile file(patterns_path, files);
  if (file.stated_direction().value_or(directed) != directed) {
    const char* held = directed ? "directed" : "undirected";
    refuse("{}: the graphs searched are {}, but the patterns are not; read them so with --{}",
           file.input().name(), held, held);
  }
  file.begin(directed);
  std::vector<Query> queries;
  for (FileRecord record; file.next(record);) {
    Query& query = queries.emplace_back();
    query.place = file.place(record.line);
    query.problem = record.problem;
    if (record.problem.empty()) to_message(record.graph, *query.message.mutable_graph());
  }
  if (queries.empty()) refuse("{}: there is no pattern in the file", file.input().name());
  return queries;
}

}  // namespace graphsieve
