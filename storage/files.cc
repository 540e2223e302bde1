#include "storage/files.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "graph/error.h"

namespace graphsieve {

namespace fs = std::filesystem;

void fail_on_errno(std::string_view action, const fs::path& path) {
  const int cause = errno;
  fail(cause == ENOSPC || cause == EDQUOT ? ErrorCode::resource_exhausted : ErrorCode::unavailable,
       "cannot {} {}: {}", action, path.string(), std::generic_category().message(cause));
}

OpenFile::OpenFile(fs::path path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail_on_errno((flags & O_CREAT) != 0 ? "create" : "open", path_);
}

OpenFile::~OpenFile() { close(descriptor_); }

void OpenFile::write_at(uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written =
        pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail_on_errno("write", path_);
    bytes.remove_prefix(written);
    offset += written;
  }
}

void OpenFile::sync() const {
  // Some file systems cannot sync a folder, and have no need to.
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail_on_errno("sync", path_);
}

void sync_folder(const fs::path& path) { OpenFile(path, O_RDONLY | O_DIRECTORY).sync(); }

uint64_t bytes_in_folder(const fs::path& path, std::string_view extension) {
  uint64_t bytes = 0;
  std::error_code error;
  for (fs::directory_iterator entry(path, error); entry != fs::directory_iterator();
       entry.increment(error)) {
    if (!extension.empty() && entry->path().extension() != extension) continue;
    if (const uint64_t size = entry->file_size(error); !error) bytes += size;
  }
  return bytes;
}

uint64_t free_bytes(const fs::path& path) {
  std::error_code error;
  const fs::space_info space = fs::space(path, error);
  return error || space.capacity == 0 ? UINT64_MAX : space.available;
}

}  // namespace graphsieve
