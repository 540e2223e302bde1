#include "client/cli/whole_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>

#include "graph/error.h"

namespace graphsieve {

namespace fs = std::filesystem;

WholeFile::WholeFile(fs::path path, bool may_overwrite)
    : path_(std::move(path)), may_overwrite_(may_overwrite) {
  std::error_code error;
  const fs::file_status existing = fs::status(path_, error);
  if (fs::is_directory(existing)) refuse("{} is a folder; name a file in it", path_.string());
  if (fs::exists(existing) && !fs::is_regular_file(existing)) {
    refuse("{} is no ordinary file; write to standard output with -", path_.string());
  }
  if (fs::exists(existing) && !may_overwrite) refuse_to_overwrite();
  // A link goes on leading to the file.
  if (fs::exists(existing)) path_ = fs::canonical(path_);
  folder_ = fs::absolute(path_).parent_path();
  partial_path_ = folder_ / fmt::format("graphsieve-{:08x}.partial", std::random_device()());
  if (access(folder_.c_str(), W_OK | X_OK) != 0) fail_on_errno("create", path_);
  try {
    // It gets its name by way of /proc.
    if (fs::exists("/proc/self/fd", error)) file_.emplace(folder_, O_TMPFILE | O_WRONLY);
  } catch (const Error&) {
    // Not every file system has files without a name.
  }
  is_unnamed_ = file_.has_value();
  if (!is_unnamed_) file_.emplace(partial_path_, O_WRONLY | O_CREAT | O_EXCL);
  // What others could not read before, they cannot after.
  if (fs::exists(existing))
    fchmod(file_->descriptor(), static_cast<mode_t>(existing.permissions()));
}

WholeFile::~WholeFile() { unlink(partial_path_.c_str()); }

void WholeFile::refuse_to_overwrite() const {
  fail(ErrorCode::already_exists, "{} exists already; name another file, or say --overwrite",
       path_.string());
}

void WholeFile::append(std::string_view bytes) {
  file_->write_at(size_, bytes);
  size_ += bytes.size();
}

void WholeFile::link_to(const fs::path& name) const {
  const std::string self = fmt::format("/proc/self/fd/{}", file_->descriptor());
  if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0) return;
  if (errno == EEXIST) refuse_to_overwrite();
  fail_on_errno("create", path_);
}

void WholeFile::finish() {
  file_->sync();
  const char* partial = partial_path_.c_str();
  if (may_overwrite_) {
    if (is_unnamed_) link_to(partial_path_);
    if (std::rename(partial, path_.c_str()) != 0) fail_on_errno("create", path_);
  } else if (is_unnamed_) {
    link_to(path_);
  } else if (renameat2(AT_FDCWD, partial, AT_FDCWD, path_.c_str(), RENAME_NOREPLACE) != 0 &&
             link(partial, path_.c_str()) != 0) {
    if (errno == EEXIST) refuse_to_overwrite();
    fail_on_errno("create", path_);
  }
  sync_folder(folder_);
}

}  // namespace graphsieve
