#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include "graph/formats/format.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {

struct ReadText {
  /// "ID| SKETCH" for a graph, "line N: PROBLEM" for a bad record.
  std::vector<std::string> records;
  std::vector<Graph> graphs;
  std::vector<std::string> warnings;
};

/// Reads `bytes` as a file called `name`, whose format is detected.
inline ReadText read_text(const std::string& bytes, ReadOptions options = {},
                          const std::string& name = "file") {
  ReadText read;
  options.warn = [&](const std::string& warning) { read.warnings.push_back(warning); };
  Input input = Input::from_bytes(name, bytes);
  const auto reader = detect_format(input, options).open(input, options);
  for (FileRecord record; reader->next(record);) {
    if (record.problem.empty()) {
      read.records.push_back(record.graph.id + "| " + sketch_of(record.graph));
      read.graphs.push_back(record.graph);
    } else {
      read.records.push_back(fmt::format("line {}: {}", record.line, record.problem));
    }
  }
  return read;
}

}  // namespace graphsieve::testing
