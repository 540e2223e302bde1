#pragma once

#include <filesystem>

namespace graphsieve {

enum class Access {
  /// Any number of readers may be open, also beside a writer. Each sees the moment it opened.
  read,
  /// One writer at a time.
  write,
  /// As `write`, and a missing or empty folder becomes a database.
  create,
};

/// A database folder that is ours and of a format version we know. For a writer it holds the lock.
/// A folder that is refused is left untouched.
class Folder {
 public:
  static constexpr int kFormatVersion = 1;

  Folder(std::filesystem::path path, Access access);
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path data_path() const { return path_ / "data"; }

 private:
  void lock();
  void write_format_file() const;
  void check_format_file() const;

  std::filesystem::path path_;
  int lock_descriptor_ = -1;
};

}  // namespace graphsieve
