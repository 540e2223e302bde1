#include "storage/folder.h"

#include <fcntl.h>
#include <sys/file.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>

#include "graph/error.h"
#include "storage/write_count.h"

namespace graphsieve {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFormatFile = "FORMAT";
// Comes first and is renamed last, so that it marks all of an unfinished creation as ours.
constexpr const char* kUnfinishedFormatFile = "FORMAT.new";
constexpr const char* kData = "data";
constexpr const char* kStaging = "restoring";
// While this exists it is the data, and what is left of kData means nothing.
constexpr const char* kNewData = "restored";
constexpr std::array kMadeInCreation{kData, kStaging, kNewData, kUnfinishedFormatFile};

// A fresh volume has lost+found, and a crash may have left an unfinished creation.
bool is_vacant(const fs::path& path) {
  const bool is_begun = fs::exists(path / kUnfinishedFormatFile);
  return std::ranges::all_of(fs::directory_iterator(path), [&](const fs::directory_entry& entry) {
    const std::string name = entry.path().filename();
    return name == "lost+found" ||
           (is_begun && std::count(kMadeInCreation.begin(), kMadeInCreation.end(), name) != 0);
  });
}

// Returns whether it had to.
bool make_folders(const fs::path& path) {
  if (fs::exists(path)) return false;
  const fs::path parent = path.parent_path().empty() ? "." : path.parent_path();
  make_folders(parent);
  fs::create_directory(path);
  sync_folder(parent);
  return true;
}

template <typename Action>
void with_plain_errors(const char* action, const fs::path& path, Action act) {
  try {
    act();
  } catch (const fs::filesystem_error& error) {
    errno = error.code().value();
    fail_on_errno(action, path);
  }
}

}  // namespace

Folder::Folder(fs::path path, Access access) : path_(std::move(path)) {
  try {
    with_plain_errors("open", path_, [&] { open(access); });
  } catch (...) {
    undo_creation();
    throw;
  }
}

Folder::~Folder() { undo_creation(); }

void Folder::open(Access access) {
  const bool may_create = access == Access::create || access == Access::restore;
  has_made_folder_ = may_create && make_folders(path_);
  if (fs::exists(path_) && !fs::is_directory(path_)) {
    fail(ErrorCode::failed_precondition, "{} is a file, but a database is a folder",
         path_.string());
  }
  if (!may_create && (!fs::exists(path_) || is_vacant(path_))) {
    fail(ErrorCode::not_found,
         "no database at {} (graphsieve ingest makes one; --db names another folder)",
         path_.string());
  }
  if (access != Access::read) lock();
  if (may_create && is_vacant(path_)) return begin_creation();
  check_format_file();
  if (access == Access::read) return;
  fs::remove_all(staging_path());
  finish_replacement();
}

fs::path Folder::data_path() const {
  std::error_code ignored;
  return path_ / (fs::exists(path_ / kNewData, ignored) ? kNewData : kData);
}

fs::path Folder::staging_path() const { return path_ / kStaging; }

void Folder::lock() {
  if (flock(lock_.emplace(path_, O_RDONLY | O_DIRECTORY).descriptor(), LOCK_EX | LOCK_NB) == 0) {
    return;
  }
  if (errno != EWOULDBLOCK) fail_on_errno("lock", path_);
  fail(ErrorCode::failed_precondition,
       "another process is writing to {}; wait for it or close it, or let one `graphsieve serve` "
       "own the folder and use --server HOST:PORT",
       path_.string());
}

void Folder::begin_creation() {
  is_new_ = true;
  for (const char* name : {kData, kStaging, kNewData}) fs::remove_all(path_ / name);
  const OpenFile file(path_ / kUnfinishedFormatFile, O_WRONLY | O_CREAT | O_TRUNC);
  file.write_at(0, fmt::format("graphsieve {}\n", kFormatVersion));
  file.sync();
  sync_folder(path_);
}

void Folder::finish_creation() {
  sync_folder(path_);
  with_plain_errors("create", path_,
                    [&] { fs::rename(path_ / kUnfinishedFormatFile, path_ / kFormatFile); });
  is_new_ = false;
  sync_folder(path_);
}

void Folder::undo_creation() const {
  if (!is_new_) return;
  std::error_code error;
  for (const char* name : kMadeInCreation) {
    if (!error) fs::remove_all(path_ / name, error);
  }
  if (has_made_folder_) fs::remove(path_, error);
}

void Folder::replace_data(const fs::path& data) {
  with_plain_errors("replace the data of", path_, [&] {
    finish_replacement();
    fs::rename(data, path_ / kNewData);
    finish_replacement();
  });
  if (is_new_) finish_creation();
}

void Folder::finish_replacement() const {
  if (!fs::exists(path_ / kNewData)) return;
  sync_folder(path_);
  fs::remove_all(path_ / kData);
  fs::rename(path_ / kNewData, path_ / kData);
  sync_folder(path_);
}

void Folder::check_format_file() const {
  std::ifstream file(path_ / kFormatFile);
  if (!file && errno != ENOENT) fail_on_errno("read", path_ / kFormatFile);
  std::string product;
  int version = 0;
  if (!(file >> product >> version) || product != "graphsieve" || version < 1) {
    if (fs::exists(path_ / kData / WriteCount::kFileName)) {
      fail(ErrorCode::data_loss,
           "the database in {} is damaged: its file {} is {}; if this version wrote it, put the "
           "line \"graphsieve {}\" there, or else restore a backup into a new folder",
           path_.string(), kFormatFile, file.is_open() ? "unreadable" : "missing", kFormatVersion);
    }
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
