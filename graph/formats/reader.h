#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "graph/formats/input.h"
#include "graph/graph.h"

namespace graphsieve {

struct ReadOptions {
  /// Whether edges are read as having a direction, which decides what counts as a repeat.
  bool directed = false;
  /// An iconv name. Empty: detect it.
  std::string encoding;
  /// Told what the user should know about a file that is read all the same. May be empty.
  std::function<void(const std::string&)> warn;
  /// A name, or a number from 1. Empty: detect it.
  std::string smiles_column;
  /// The same, or the name of an SD field.
  std::string id_column;
};

/// One graph of a file, or the reason why it cannot be read.
struct FileRecord {
  /// With a problem, it has at most an id.
  Graph graph;
  /// Empty if the graph was read.
  std::string problem;
  /// Where the record begins, or where its problem is, from 1. 0 in a binary file.
  uint64_t line = 0;
};

/// Reads a file record by record, holding one at a time.
class Reader {
 public:
  virtual ~Reader() = default;
  /// False at the end. A bad record is a FileRecord with a problem, and the next is read as usual.
  /// Only a fault that leaves the rest unreadable throws Error.
  virtual bool next(FileRecord& record) = 0;
};

}  // namespace graphsieve
