#pragma once

// What the text formats share that hold one graph, a line of neighbours for each vertex.

#include <string_view>

#include "graph/formats/word_lines.h"

namespace graphsieve {

class NeighbourListReader : public Reader {
 public:
  NeighbourListReader(Input& input, const ReadOptions& options)
      : lines_(input, options), options_(options) {}

  bool next(FileRecord& record) final;

 protected:
  /// Takes a line that has words. Refuses a bad one.
  virtual void read_line(std::string_view line, uint64_t number) = 0;
  /// Where it refuses the graph, it may set `line`, which comes as the first.
  virtual Graph finish(uint64_t& line) = 0;

 private:
  LineReader lines_;
  const ReadOptions& options_;
};

}  // namespace graphsieve
