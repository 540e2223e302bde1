#pragma once

#include <string>
#include <vector>

#include "client/cli/graph_file.h"
#include "graphsieve/v1/graph.pb.h"

namespace graphsieve {

/// One pattern as the user gave it.
struct Query {
  v1::Pattern message;
  /// Where it came from, for messages.
  std::string place;
  /// Why it could not be read. Then `message` is empty, and the server rejects it in its turn.
  std::string problem;
};

/// The ways to give patterns.
struct QueryFlags {
  std::string patterns_path;
  std::vector<std::string> smiles;
  std::vector<std::string> smarts;

  void declare(Command& command);
  bool is_given() const { return !patterns_path.empty() || !smiles.empty() || !smarts.empty(); }
  /// Throws UsageError unless is_given().
  void require() const;
  /// Reads them for graphs that are `directed` or not. Refuses a file without a pattern.
  std::vector<Query> read(const FileFlags& files, bool directed) const;
};

}  // namespace graphsieve
