#pragma once

#include <string>

#include "client/cli/graph_file.h"
#include "graphsieve/v1/graph.pb.h"

namespace graphsieve {

/// The graphs of a file, to be sent with a request. Refuses a file with a bad record or with none.
v1::Target read_inline_graphs(const std::string& path, const FileFlags& flags);

/// One molecule, to be sent with a request.
v1::Target inline_molecule(const std::string& smiles);

}  // namespace graphsieve
