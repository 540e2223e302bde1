#pragma once

#include <optional>

#include "client/cli/rows.h"
#include "graph/graph.h"

namespace graphsieve {

/// Prints whole graphs: as the text of a file, as JSON Lines with everything, or as CSV with a row
/// for each vertex and edge.
class GraphPrinter {
 public:
  GraphPrinter(Output output, bool directed);
  void print(const Graph& graph);

 private:
  void print_text(const Graph& graph);
  void print_json(const Graph& graph);
  void print_csv(const Graph& graph);

  Output output_;
  bool directed_;
  std::optional<Rows> csv_;
};

}  // namespace graphsieve
