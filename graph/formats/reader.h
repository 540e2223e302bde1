#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "graph/formats/input.h"
#include "graph/graph.h"

namespace graphsieve {

struct ReadOptions {
  /// Whether edges are read as having a direction, which decides what counts as a repeat.
  /// It may change until the first call of Reader::next().
  bool directed = false;
  /// An iconv name. Empty: detect it.
  std::string encoding;
  /// Told what the user should know about a file that is read all the same. May be empty.
  std::function<void(const std::string&)> warn;
  /// A name, or a number from 1. Empty: detect it.
  std::string smiles_column;
  /// The same, or the name of an SD field.
  std::string id_column;
  /// The user chose `directed`, so it holds whatever the file says.
  bool overrides_direction = false;
  /// The attribute or column that is the label, or kNoLabel. Empty: the one that is called so.
  std::string vertex_label;
  std::string edge_label;
  /// For an edge list: its columns of ends, as `smiles_column`.
  std::string source_column;
  std::string target_column;
  /// For an edge list: whether its first row is a header. Unset: detect it.
  std::optional<bool> has_header;
  /// For an edge list: the path of a table with a row for each vertex. Empty: there is none.
  std::string vertex_table;
  /// Opens a further file that belongs to this one, if it exists.
  std::function<std::optional<Input>(const std::string&)> open_companion = Input::open_if_present;
};

inline constexpr std::string_view kNoLabel = "none";

/// What a file, or one record, says about itself.
struct FileTraits {
  /// Unset: it does not say.
  std::optional<bool> directed;
  bool holds_molecules = false;
};

/// One graph of a file, or the reason why it cannot be read.
struct FileRecord {
  /// With a problem, it has at most an id.
  Graph graph;
  /// Empty if the graph was read.
  std::string problem;
  /// Where the record begins, or where its problem is, from 1. 0 in a binary file.
  uint64_t line = 0;
  /// Unset unless the record itself says.
  std::optional<bool> directed;
};

/// Reads a file record by record, holding one at a time.
class Reader {
 public:
  virtual ~Reader() = default;
  /// Beyond what its format says. It may read ahead, so call it before next() or never.
  virtual FileTraits traits() { return {}; }
  /// False at the end. A bad record is a FileRecord with a problem, and the next is read as usual.
  /// Only a fault that leaves the rest unreadable throws Error.
  virtual bool next(FileRecord& record) = 0;
};

}  // namespace graphsieve
