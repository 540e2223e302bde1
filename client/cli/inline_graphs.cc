#include "client/cli/inline_graphs.h"

#include "graph/error.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {

v1::Target read_inline_graphs(const std::string& path, const FileFlags& flags) {
  GraphFile file(path, flags, FileRole::graphs);
  v1::Target target;
  v1::InlineGraphs& graphs = *target.mutable_inline_graphs();
  graphs.set_directed(file.stated_direction().value_or(false));
  if (file.holds_molecules()) graphs.set_content(v1::CONTENT_MOLECULES);
  file.begin(graphs.directed());
  for (FileRecord record; file.next(record);) {
    if (!record.problem.empty()) refuse("{}: {}", file.place(record.line), record.problem);
    to_message(record.graph, *graphs.add_graphs());
  }
  if (graphs.graphs_size() == 0) refuse("{}: there is no graph in the file", file.input().name());
  return target;
}

v1::Target inline_molecule(const std::string& smiles) {
  v1::Target target;
  target.mutable_inline_graphs()->set_content(v1::CONTENT_MOLECULES);
  target.mutable_inline_graphs()->add_graphs()->mutable_molecule()->set_smiles(smiles);
  return target;
}

}  // namespace graphsieve
