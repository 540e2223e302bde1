#pragma once

#include <filesystem>
#include <optional>

#include "storage/files.h"

namespace graphsieve {

enum class Access {
  /// Any number of readers may be open, also beside a writer. Each sees the moment it opened.
  read,
  /// One writer at a time.
  write,
  /// As `write`, and a missing or empty folder becomes a database.
  create,
  /// As `create`, but only for a Replacement: the data may be damaged, and a missing or empty
  /// folder stays so unless that commits.
  restore,
};

/// A database folder that is ours and of a format version we know. For a writer it holds the lock.
/// A folder that is refused is left untouched.
class Folder {
 public:
  static constexpr int kFormatVersion = 1;

  Folder(std::filesystem::path path, Access access);
  /// Takes back a creation that was not finished.
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  /// For a reader this may change at any time.
  std::filesystem::path data_path() const;
  /// Where a database that is to replace this one is built. The next writer clears it.
  std::filesystem::path staging_path() const;

  /// It is no database yet, and has no data.
  bool is_new() const { return is_new_; }
  /// Makes it one, now that its data is on the disk.
  void finish_creation();
  /// Moves `data` into the place of this folder's. A crash leaves the one or the other, whole.
  void replace_data(const std::filesystem::path& data);

 private:
  void open(Access access);
  void lock();
  void begin_creation();
  void undo_creation() const;
  void finish_replacement() const;
  void check_format_file() const;

  std::filesystem::path path_;
  std::optional<OpenFile> lock_;
  bool is_new_ = false;
  bool has_made_folder_ = false;
};

}  // namespace graphsieve
