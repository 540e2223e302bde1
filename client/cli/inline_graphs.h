#pragma once

#include <string>

#include "client/cli/graph_file.h"
#include "graphsieve/v1/graph.pb.h"

namespace graphsieve {

struct InlineFile {
  v1::Target target;
  bool has_rejections = false;

  /// For a search of it that would otherwise end with `exit`.
  Exit exit_after(Exit exit) const {
    return exit == Exit::done && has_rejections ? Exit::partial : exit;
  }
};

/// The graphs of a file, to be sent with a request. It tells the user of each bad record and leaves
/// it out. Refuses a file with no good one.
InlineFile read_inline_graphs(const std::string& path, const FileFlags& flags);

/// One molecule, to be sent with a request.
v1::Target inline_molecule(const std::string& smiles);

}  // namespace graphsieve
