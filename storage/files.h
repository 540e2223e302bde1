#pragma once

// Files that have to outlast a power failure. Failures throw Error, with the path and the cause.

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace graphsieve {

/// Throws for the system call that has just failed: "cannot `action` `path`: cause".
[[noreturn]] void fail_on_errno(std::string_view action, const std::filesystem::path& path);

/// An open file or folder.
class OpenFile {
 public:
  /// `flags` are those of open(2).
  OpenFile(std::filesystem::path path, int flags);
  ~OpenFile();
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;

  int descriptor() const { return descriptor_; }
  void write_at(uint64_t offset, std::string_view bytes) const;
  /// Returns once a file's bytes, or a folder's names, are on the disk.
  void sync() const;

 private:
  std::filesystem::path path_;
  int descriptor_;
};

void sync_folder(const std::filesystem::path& path);

/// The size of a folder's own files: all, or those with this extension. Files may come and go.
uint64_t bytes_in_folder(const std::filesystem::path& path, std::string_view extension = {});

/// What the folder's disk has left for this user; the largest number if it does not say.
uint64_t free_bytes(const std::filesystem::path& path);

}  // namespace graphsieve
