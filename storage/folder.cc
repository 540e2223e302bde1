#include "storage/folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "graph/error.h"

namespace graphsieve {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFormatFile = "FORMAT";
constexpr const char* kUnfinishedFormatFile = "FORMAT.new";

[[noreturn]] void fail_on_errno(const char* action, const fs::path& path) {
  fail(ErrorCode::unavailable, "cannot {} {}: {}", action, path.string(),
       std::generic_category().message(errno));
}

// A fresh volume has lost+found, and a crash may have left an unfinished format file.
bool is_vacant(const fs::path& path) {
  return std::ranges::all_of(fs::directory_iterator(path), [](const fs::directory_entry& entry) {
    return entry.path().filename() == "lost+found" ||
           entry.path().filename() == kUnfinishedFormatFile;
  });
}

}  // namespace

Folder::Folder(fs::path path, Access access) : path_(std::move(path)) {
  try {
    if (access == Access::create && !fs::exists(path_)) fs::create_directories(path_);
    if (fs::exists(path_) && !fs::is_directory(path_)) {
      fail(ErrorCode::failed_precondition, "{} is a file, but a database is a folder",
           path_.string());
    }
    if (access != Access::create && (!fs::exists(path_) || is_vacant(path_))) {
      fail(ErrorCode::not_found,
           "no database at {} (graphsieve ingest makes one; --db names another folder)",
           path_.string());
    }
    if (access != Access::read) lock();
    if (access == Access::create && is_vacant(path_)) write_format_file();
    check_format_file();
  } catch (const fs::filesystem_error& error) {
    if (lock_descriptor_ >= 0) close(lock_descriptor_);
    fail(ErrorCode::unavailable, "cannot open {}: {}", path_.string(), error.code().message());
  } catch (...) {
    if (lock_descriptor_ >= 0) close(lock_descriptor_);
    throw;
  }
}

Folder::~Folder() {
  if (lock_descriptor_ >= 0) close(lock_descriptor_);
}

void Folder::lock() {
  lock_descriptor_ = open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (lock_descriptor_ < 0) fail_on_errno("open", path_);
  if (flock(lock_descriptor_, LOCK_EX | LOCK_NB) == 0) return;
  if (errno != EWOULDBLOCK) fail_on_errno("lock", path_);
  fail(
      ErrorCode::failed_precondition,
      "another process is writing to {}; wait for it, or let one `graphsieve serve` own the folder "
      "and use --server HOST:PORT",
      path_.string());
}

void Folder::write_format_file() const {
  const fs::path unfinished = path_ / kUnfinishedFormatFile;
  const std::string text = fmt::format("graphsieve {}\n", kFormatVersion);
  const int file = open(unfinished.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
  if (file < 0) fail_on_errno("create", unfinished);
  const bool is_written =
      write(file, text.data(), text.size()) == std::ssize(text) && fsync(file) == 0;
  close(file);
  if (!is_written) fail_on_errno("write", unfinished);
  fs::rename(unfinished, path_ / kFormatFile);
  if (fsync(lock_descriptor_) != 0) fail_on_errno("sync", path_);
}

void Folder::check_format_file() const {
  std::ifstream file(path_ / kFormatFile);
  if (!file && errno != ENOENT) fail_on_errno("read", path_ / kFormatFile);
  std::string product;
  int version = 0;
  if (!(file >> product >> version) || product != "graphsieve" || version < 1) {
    fail(ErrorCode::failed_precondition,
         "{} is not a graphsieve database and is not empty; name another folder with --db",
         path_.string());
  }
  if (version > kFormatVersion) {
    fail(ErrorCode::failed_precondition,
         "{} has format version {}, but this graphsieve knows only up to {}; use a newer one",
         path_.string(), version, kFormatVersion);
  }
}

}  // namespace graphsieve
