#pragma once

#include <deque>
#include <optional>
#include <string>

#include "client/cli/command.h"
#include "client/cli/label_census.h"
#include "graph/formats/file_set.h"

namespace graphsieve {

/// How to read files.
struct FileFlags {
  std::string format;
  ReadOptions options;
  bool directed = false;
  bool undirected = false;
  bool header = false;
  bool no_header = false;

  void declare(Command& command);
  /// For a file of patterns beside the file of graphs that the flags for columns describe.
  FileFlags without_layout() const;
};

/// What a file is read for. Patterns may lack the attribute that a label flag names.
enum class FileRole { patterns, graphs };

/// A file or folder that the user named, with its format known.
class GraphFile {
 public:
  /// Refuses a file that cannot be opened or whose format is unknown.
  GraphFile(const std::string& path, const FileFlags& flags, FileRole role = FileRole::patterns);

  const FileSet& input() const { return files_; }
  bool holds_molecules() const { return files_.traits().holds_molecules; }
  /// Whether its edges have a direction, if the flags, the file or its format say.
  std::optional<bool> stated_direction() const { return files_.traits().directed; }
  /// Of the records given so far.
  const LabelCensus& census() const { return census_; }

  /// For one of several files: the id that writers give any graph then counts as none.
  void ignore_stock_name() { ignores_stock_name_ = true; }
  /// Call once, before next(). Refuses a label flag that fits nothing.
  void begin(bool directed);
  /// At the end, it tells the user what may surprise them about the labels.
  bool next(FileRecord& record);
  /// "FILE:LINE", or for line 0, "FILE".
  std::string place(uint64_t line) const { return files_.place(line); }

 private:
  bool read(FileRecord& record);
  bool has_attributes() const;
  void check_label_flags();
  void remark_on_labels() const;

  FileRole role_;
  std::string vertex_label_;
  std::string edge_label_;
  FileSet files_;
  std::deque<FileRecord> ahead_;
  LabelCensus census_;
  bool ignores_stock_name_ = false;
  bool has_ended_ = false;
};

}  // namespace graphsieve
