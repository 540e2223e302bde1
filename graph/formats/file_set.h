#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "graph/formats/format.h"

namespace graphsieve {

/// The records of a file, of standard input, or of every file in a folder and below, in order of
/// path. The first file decides what the set holds, and a record that differs from it in direction
/// or content gets a problem. In a folder, a file that breaks off is one bad record.
class FileSet {
 public:
  /// A null `format` is detected for each file. Refuses a path that holds no known format.
  FileSet(const std::string& path, const Format* format, ReadOptions options);
  ~FileSet();

  const std::string& name() const { return name_; }
  bool is_folder() const { return is_folder_; }
  /// Of the files opened so far, each once.
  const std::vector<const Format*>& formats() const { return formats_; }
  /// As the options, or else the first file, or else its format say.
  const FileTraits& traits() const { return traits_; }

  /// Call once, before next().
  void begin(bool directed) { options_.directed = directed; }
  /// As Reader::next(), but a record's line is only fit for place().
  bool next(FileRecord& record);
  /// "FILE:LINE", or for line 0, "FILE". Safe to call while another thread reads.
  std::string place(uint64_t line) const;

  /// As Input's, for all files.
  uint64_t stored_size() const { return stored_size_; }
  uint64_t stored_bytes_read() const;

 private:
  struct OpenFile;

  bool open_next();
  void open(const std::string& path);
  bool next_in_folder(FileRecord& record);
  void read_ahead();
  void check(FileRecord& record) const;
  void skip(const std::string& reason);

  std::string name_;
  bool is_folder_;
  const Format* given_format_;
  ReadOptions options_;
  std::vector<std::string> paths_;
  size_t opened_ = 0;
  std::unique_ptr<OpenFile> file_;
  std::deque<FileRecord> ahead_;
  std::vector<const Format*> formats_;
  FileTraits traits_;
  uint64_t stored_size_ = 0;
  uint64_t bytes_of_closed_files_ = 0;
  uint64_t skipped_ = 0;
};

/// The id that GraphML writers give a graph that has no name.
inline constexpr std::string_view kStockGraphName = "G";

}  // namespace graphsieve
