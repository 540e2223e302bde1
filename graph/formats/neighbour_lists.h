#pragma once

// What the text formats share that hold one graph, a line of neighbours for each vertex.

#include <string_view>
#include <vector>

#include "graph/formats/line_reader.h"

namespace graphsieve {

/// The words between blanks, commas, semicolons and quotes, up to a comment.
std::vector<std::string_view> list_words(std::string_view line);

/// The word as a number below kNone. Refuses anything else.
uint32_t list_number(std::string_view word);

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
