#include "client/cli/query_flags.h"

#include "graph/error.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {

void QueryFlags::declare(Command& command) {
  command.heading("Query");
  const Flag file =
      command
          .text("--patterns", patterns_path, "A file of one or many patterns; - is standard input")
          .shown_as("FILE");
  const Flag first = command.texts("--smiles", smiles, "A molecule as SMILES; may be repeated")
                         .shown_as("S")
                         .excludes(file);
  command.texts("--smarts", smarts, "A SMARTS query; may be repeated")
      .shown_as("S")
      .excludes(file)
      .excludes(first);
}

void QueryFlags::require() const {
  if (!is_given()) throw UsageError("say what to look for with --patterns, --smiles or --smarts");
}

std::vector<Query> QueryFlags::read(const FileFlags& files, bool directed) const {
  std::vector<Query> queries;
  for (const std::string& text : smiles) queries.emplace_back().message.set_smiles(text);
  for (const std::string& text : smarts) queries.emplace_back().message.set_smarts(text);
  for (Query& query : queries) query.place = smiles.empty() ? "--smarts" : "--smiles";
  if (!queries.empty()) return queries;

  GraphFile file(patterns_path, files);
  if (file.stated_direction().value_or(directed) != directed) {
    const char* held = directed ? "directed" : "undirected";
    refuse("{}: the graphs searched are {}, but the patterns are not; read them so with --{}",
           file.input().name(), held, held);
  }
  file.begin(directed);
  for (FileRecord record; file.next(record);) {
    Query& query = queries.emplace_back();
    query.place = file.place(record.line);
    query.problem = record.problem;
    if (record.problem.empty()) to_message(record.graph, query.message);
  }
  if (queries.empty()) refuse("{}: there is no pattern in the file", file.input().name());
  return queries;
}

}  // namespace graphsieve
