// Preloaded into the real binary, this makes one folder a disk that can fill up, that knows what a
// power failure would leave of it, and that kills the process at a chosen step of its work.
// tests/support/faulty_disk.py is the other half.
//
//   FAULTY_DISK/files     the folder
//   FAULTY_DISK/control   a Control, which the test changes at any time
//   FAULTY_DISK/synced    a line for each sync: a file's size, or a folder's names
//   FAULTY_DISK/kept/N    a link to the file with inode N, in case its removal is never synced

#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <string>

namespace {

namespace fs = std::filesystem;

struct Control {
  /// Writes, syncs, renames and removals so far.
  std::atomic<int64_t> steps;
  /// 0 is none.
  std::atomic<int64_t> fatal_step;
  std::atomic<int64_t> capacity;
  /// Whether statvfs tells of the capacity. Of a quota it does not.
  std::atomic<int64_t> shows_capacity;
  std::atomic<int64_t> ignores_syncs;
};

// These are overwritten in place, so their contents are recorded. All others only grow.
constexpr int64_t kSmallFileBytes = 32;

struct stat status_of(const fs::path& path) {
  struct stat status {};
  stat(path.c_str(), &status);
  return status;
}

fs::path path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

class Disk {
 public:
  Disk() : home_(std::getenv("FAULTY_DISK")), files_(home_ / "files") {
    const int control = open((home_ / "control").c_str(), O_RDWR | O_CLOEXEC);
    control_ = static_cast<Control*>(
        mmap(nullptr, sizeof(Control), PROT_READ | PROT_WRITE, MAP_SHARED, control, 0));
    journal_ = open((home_ / "synced").c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    // All that is there at the start is on the disk.
    record(files_);
    for (const auto& entry : fs::recursive_directory_iterator(files_)) record(entry.path());
    append("started");
  }

  bool holds(const fs::path& path) const {
    std::error_code ignored;
    return fs::canonical(path, ignored).string().starts_with(files_.string());
  }
  /// Also a file without a name.
  bool holds(int descriptor) const {
    std::error_code ignored;
    return fs::read_symlink(path_of(descriptor), ignored).string().starts_with(files_.string());
  }
  bool is_fatal_step() const { return ++control_->steps == control_->fatal_step; }
  void step() const {
    if (is_fatal_step()) kill(getpid(), SIGKILL);
  }

  void sync(int descriptor) {
    step();
    if (control_->ignores_syncs == 0) record(path_of(descriptor));
  }

  int64_t room() const {
    int64_t room = control_->capacity;
    if (room == 0) return INT64_MAX;
    std::error_code ignored;
    for (fs::recursive_directory_iterator entry(files_, ignored); entry != end(entry);
         entry.increment(ignored)) {
      if (entry->is_regular_file(ignored)) room -= status_of(entry->path()).st_size;
    }
    return std::max<int64_t>(room, 0);
  }
  bool shows_room() const { return control_->capacity != 0 && control_->shows_capacity != 0; }

  ssize_t write_at(int descriptor, const void* bytes, size_t size, off_t offset) const {
    if (is_fatal_step()) {
      syscall(SYS_pwrite64, descriptor, bytes, size > kSmallFileBytes ? size / 2 : 0, offset);
      kill(getpid(), SIGKILL);
    }
    const struct stat status = status_of(path_of(descriptor));
    const int64_t unlisted = status.st_nlink == 0 ? status.st_size : 0;
    const size_t growth = std::max<int64_t>(room() - unlisted, 0);
    const size_t allowed = std::min(size, growth + std::max<int64_t>(status.st_size - offset, 0));
    if (allowed != 0 || size == 0) return syscall(SYS_pwrite64, descriptor, bytes, allowed, offset);
    errno = ENOSPC;
    return -1;
  }

 private:
  // Returns the inode, which can then not be used again; 0 if the file has gone.
  ino_t keep(const fs::path& path) const {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const struct stat status = status_of(path_of(descriptor));
    if (S_ISDIR(status.st_mode)) return status.st_ino;
    const fs::path kept = home_ / "kept" / std::to_string(status.st_ino);
    linkat(AT_FDCWD, path_of(descriptor).c_str(), AT_FDCWD, kept.c_str(), AT_SYMLINK_FOLLOW);
    close(descriptor);
    return fs::exists(kept) ? status.st_ino : 0;
  }

  void record(const fs::path& path) {
    const std::lock_guard lock(mutex_);
    const struct stat status = status_of(path);
    std::string line = (S_ISDIR(status.st_mode) ? "d" : "f") + std::to_string(keep(path));
    if (S_ISDIR(status.st_mode)) {
      std::error_code ignored;
      for (const auto& entry : fs::directory_iterator(path, ignored)) {
        const char* type = entry.is_directory(ignored) ? "=d" : "=f";
        if (const ino_t inode = keep(entry.path()); inode != 0) {
          line += ' ' + entry.path().filename().string() + type + std::to_string(inode);
        }
      }
    } else {
      line += ' ' + std::to_string(status.st_size);
      std::ifstream file(path, std::ios::binary);
      for (char byte = 0; status.st_size <= kSmallFileBytes && file.get(byte);) {
        line += ' ' + std::to_string(static_cast<uint8_t>(byte));
      }
    }
    append(line);
  }

  void append(std::string line) const {
    line += '\n';
    syscall(SYS_write, journal_, line.data(), line.size());
  }

  fs::path home_;
  fs::path files_;
  Control* control_;
  int journal_;
  std::mutex mutex_;
};

// Never destroyed, as other threads may write until the very end.
Disk& disk = *new Disk;

template <typename Function>
Function* original(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

extern "C" {

ssize_t pwrite(int descriptor, const void* bytes, size_t size, off_t offset) {
  if (disk.holds(descriptor)) return disk.write_at(descriptor, bytes, size, offset);
  return syscall(SYS_pwrite64, descriptor, bytes, size, offset);
}

ssize_t write(int descriptor, const void* bytes, size_t size) {
  const off_t offset = lseek(descriptor, 0, SEEK_CUR);
  if (offset < 0 || !disk.holds(descriptor)) {
    return syscall(SYS_write, descriptor, bytes, size);
  }
  const ssize_t written = disk.write_at(descriptor, bytes, size, offset);
  if (written > 0) lseek(descriptor, written, SEEK_CUR);
  return written;
}

int fsync(int descriptor) {
  if (!disk.holds(descriptor)) return static_cast<int>(syscall(SYS_fsync, descriptor));
  disk.sync(descriptor);
  return 0;
}

int fdatasync(int descriptor) { return fsync(descriptor); }

int rename(const char* from, const char* to) noexcept {
  disk.step();
  return original<decltype(rename)>("rename")(from, to);
}

int unlinkat(int folder, const char* path, int flags) noexcept {
  disk.step();
  return static_cast<int>(syscall(SYS_unlinkat, folder, path, flags));
}

int unlink(const char* path) noexcept { return unlinkat(AT_FDCWD, path, 0); }

int statvfs(const char* path, struct statvfs* space) noexcept {
  const int result = original<int(const char*, struct statvfs*)>("statvfs")(path, space);
  if (result == 0 && disk.shows_room() && disk.holds(path)) {
    space->f_bavail = space->f_bfree = disk.room() / space->f_frsize;
  }
  return result;
}

}  // extern "C"
