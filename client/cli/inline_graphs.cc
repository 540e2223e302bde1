#include "client/cli/inline_graphs.h"

#include "client/cli/console.h"
#include "graph/chem/molecule.h"
#include "graph/formats/stating_reader.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {

InlineFile read_inline_graphs(const std::string& path, const FileFlags& flags) {
  GraphFile file(path, flags, FileRole::graphs);
  InlineFile read;
  v1::InlineGraphs& graphs = *read.target.mutable_inline_graphs();
  graphs.set_directed(file.stated_direction().value_or(false));
  if (file.holds_molecules()) graphs.set_content(v1::CONTENT_MOLECULES);
  file.begin(graphs.directed());
  uint64_t position = 0;
  for (FileRecord record; file.next(record); ++position) {
    // For one bad graph the server would refuse the whole request.
    attempt(record, record.line, [&] {
      check_id(record.graph.id);
      if (file.holds_molecules()) parse_molecule(record.graph.source);
    });
    if (!record.problem.empty()) {
      tell(file.place(record.line) + ": " + record.problem);
      read.has_rejections = true;
      continue;
    }
    if (record.graph.id.empty() && read.has_rejections) record.graph.id = std::to_string(position);
    to_message(record.graph, *graphs.add_graphs());
  }
  if (graphs.graphs_size() == 0) {
    refuse("{}: there is no {}graph in the file", file.input().name(),
           position == 0 ? "" : "readable ");
  }
  return read;
}

v1::Target inline_molecule(const std::string& smiles) {
  v1::Target target;
  target.mutable_inline_graphs()->set_content(v1::CONTENT_MOLECULES);
  target.mutable_inline_graphs()->add_graphs()->mutable_molecule()->set_smiles(smiles);
  return target;
}

}  // namespace graphsieve
