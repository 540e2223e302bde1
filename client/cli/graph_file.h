#pragma once

#include <memory>
#include <optional>
#include <string>

#include "client/cli/command.h"
#include "graph/formats/format.h"

namespace graphsieve {

/// How to read files.
struct FileFlags {
  std::string format;
  std::string encoding;
  std::string smiles_column;
  std::string id_column;
  bool directed = false;
  bool undirected = false;

  void declare(Command& command);
};

/// A file that the user named, with its format known.
class GraphFile {
 public:
  /// Refuses a file that cannot be opened or whose format is unknown.
  GraphFile(const std::string& path, const FileFlags& flags);

  const Input& input() const { return input_; }
  const Format& format() const { return *format_; }
  /// Refuses a file of queries, for a command that needs graphs or molecules.
  void require_graphs() const;
  /// Whether its edges have a direction, if the flags or else the format say.
  std::optional<bool> stated_direction() const { return stated_direction_; }

  /// Call once, before next().
  void begin(bool directed);
  bool next(FileRecord& record) { return reader_->next(record); }
  /// "FILE:LINE", or for line 0, "FILE".
  std::string place(uint64_t line) const;

 private:
  Input input_;
  ReadOptions options_;
  const Format* format_;
  std::optional<bool> stated_direction_;
  std::unique_ptr<Reader> reader_;
};

}  // namespace graphsieve
