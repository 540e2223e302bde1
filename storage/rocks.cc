#include "storage/rocks.h"

#include <rocksdb/cache.h>
#include <rocksdb/file_system.h>
#include <rocksdb/filter_policy.h>
#include <rocksdb/listener.h>
#include <rocksdb/table.h>

#include "storage/spare_room.h"

namespace graphsieve {
namespace {

using rocksdb::IODebugContext;
using rocksdb::IOOptions;
using rocksdb::IOStatus;

constexpr size_t kMebibyte = 1 << 20;

class FailureListener final : public rocksdb::EventListener {
 public:
  explicit FailureListener(RocksSetting& setting) : setting_(setting) {}

  void OnBackgroundError(rocksdb::BackgroundErrorReason reason, rocksdb::Status* status) override {
    if (reason == rocksdb::BackgroundErrorReason::kCompaction && status->IsCorruption()) {
      setting_.note_damage();
      *status = rocksdb::Status::OK();
    } else if (!can_wait(reason, *status)) {
      setting_.note_failure(*status);
    }
  }
  void OnErrorRecoveryBegin(rocksdb::BackgroundErrorReason reason, rocksdb::Status status,
                            bool* recovers) override {
    *recovers = can_wait(reason, status);
  }

 private:
  // RocksDB puts off a compaction that has no room, and writes go on.
  static bool can_wait(rocksdb::BackgroundErrorReason reason, const rocksdb::Status& status) {
    return reason == rocksdb::BackgroundErrorReason::kCompaction && status.IsNoSpace();
  }

  RocksSetting& setting_;
};

// Failures reach the user as errors, so the folder needs no LOG file.
class NoLog final : public rocksdb::Logger {
 public:
  NoLog() : Logger(rocksdb::NUM_INFO_LOG_LEVELS) {}
  using Logger::Logv;
  void Logv(const char* /*format*/, va_list /*arguments*/) override {}
};

// A compaction that RocksDB starts by itself would fill the disk, and hold it for a second after it
// has failed. This fails it before it takes the spare room.
class SparingFile final : public rocksdb::FSWritableFileOwnerWrapper {
 public:
  SparingFile(std::unique_ptr<FSWritableFile> file, std::filesystem::path folder)
      : FSWritableFileOwnerWrapper(std::move(file)), folder_(std::move(folder)) {}

  using FSWritableFileOwnerWrapper::Append;
  IOStatus Append(const rocksdb::Slice& data, const IOOptions& options,
                  IODebugContext* debug) override {
    const bool is_compaction = GetIOPriority() == rocksdb::Env::IO_LOW;
    if (is_compaction && !has_room_for(data.size())) return IOStatus::NoSpace("to compact");
    return target()->Append(data, options, debug);
  }

 private:
  bool has_room_for(uint64_t bytes) const {
    const uint64_t room = free_bytes(folder_);
    return room >= bytes + kAmpleBytes ||
           room >= bytes + bytes_in_folder(folder_, ".log") + spare_bytes(folder_);
  }

  const std::filesystem::path folder_;
};

}  // namespace

class RocksSetting::Files final : public rocksdb::FileSystemWrapper {
 public:
  explicit Files(const RocksSetting& setting)
      : FileSystemWrapper(FileSystem::Default()), setting_(setting) {}

  const char* Name() const override { return "graphsieve"; }

  IOStatus NewWritableFile(const std::string& name, const rocksdb::FileOptions& options,
                           std::unique_ptr<rocksdb::FSWritableFile>* file,
                           IODebugContext* debug) override {
    if (setting_.is_fenced_) return refusal();
    IOStatus status = target()->NewWritableFile(name, options, file, debug);
    if (status.ok() && name.ends_with(".sst") && !setting_.is_room_vouched_) {
      *file = std::make_unique<SparingFile>(std::move(*file),
                                            std::filesystem::path(name).parent_path());
    }
    return status;
  }
  IOStatus RenameFile(const std::string& from, const std::string& to, const IOOptions& options,
                      IODebugContext* debug) override {
    return setting_.is_fenced_ ? refusal() : target()->RenameFile(from, to, options, debug);
  }
  IOStatus DeleteFile(const std::string& name, const IOOptions& options,
                      IODebugContext* debug) override {
    return setting_.is_fenced_ ? refusal() : target()->DeleteFile(name, options, debug);
  }

  IOStatus GetFreeSpace(const std::string& path, const IOOptions& options, uint64_t* bytes,
                        IODebugContext* debug) override {
    if (!setting_.is_room_vouched_) return target()->GetFreeSpace(path, options, bytes, debug);
    *bytes = UINT64_MAX;
    return IOStatus::OK();
  }

  // Folder holds the lock, and RocksDB's own would keep the next opening out.
  IOStatus LockFile(const std::string& /*name*/, const IOOptions& /*options*/,
                    rocksdb::FileLock** lock, IODebugContext* /*debug*/) override {
    *lock = nullptr;
    return IOStatus::OK();
  }

 private:
  static IOStatus refusal() { return IOStatus::IOFenced("the database has been opened again"); }

  const RocksSetting& setting_;
};

RocksSetting::RocksSetting()
    : environment_(rocksdb::NewCompositeEnv(std::make_shared<Files>(*this))) {}

RocksSetting::~RocksSetting() = default;

rocksdb::DBOptions RocksSetting::options() {
  rocksdb::DBOptions options;
  options.env = environment_.get();
  options.listeners.push_back(std::make_shared<FailureListener>(*this));
  options.info_log = std::make_shared<NoLog>();
  options.db_host_id.clear();
  // A crash may leave any rubbish after the last whole write. Store sees if more than that is lost.
  options.wal_recovery_mode = rocksdb::WALRecoveryMode::kPointInTimeRecovery;
  // Bounds what a reader, or a start after a crash, has to replay.
  options.max_total_wal_size = 64 * kMebibyte;
  options.max_manifest_file_size = 4 * kMebibyte;
  // Otherwise even an empty database takes 40 MB while it is open.
  options.allow_fallocate = false;
  options.max_file_opening_threads = 1;
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  return options;
}

std::vector<rocksdb::ColumnFamilyDescriptor> RocksSetting::tables() {
  const auto block_cache = rocksdb::NewLRUCache(16 * kMebibyte);
  const auto describe = [&](const std::string& name, bool compressed, bool filtered) {
    rocksdb::BlockBasedTableOptions blocks;
    // Named, so that a newer RocksDB writes nothing that an older one cannot read.
    blocks.format_version = 5;
    blocks.checksum = rocksdb::kXXH3;
    blocks.block_cache = block_cache;
    rocksdb::ColumnFamilyOptions options;
    options.write_buffer_size = 32 * kMebibyte;
    options.level_compaction_dynamic_level_bytes = true;
    // Writes slow down for compactions, but never stop for one, as it may be unable to finish.
    options.level0_stop_writes_trigger = 1 << 20;
    options.compression = compressed ? rocksdb::kLZ4Compression : rocksdb::kNoCompression;
    if (filtered) {
      blocks.filter_policy.reset(rocksdb::NewBloomFilterPolicy(10));
      options.memtable_whole_key_filtering = true;
      options.memtable_prefix_bloom_size_ratio = 0.02;
    }
    options.table_factory.reset(rocksdb::NewBlockBasedTableFactory(blocks));
    return rocksdb::ColumnFamilyDescriptor(name, options);
  };
  return {describe(rocksdb::kDefaultColumnFamilyName, true, false), describe("ids", true, true),
          describe("records", true, false), describe("segments", false, false)};
}

void RocksSetting::note_failure(const rocksdb::Status& status) {
  const std::lock_guard lock(mutex_);
  if (failure_.ok()) failure_ = status;
}

rocksdb::Status RocksSetting::failure() const {
  const std::lock_guard lock(mutex_);
  return failure_;
}

}  // namespace graphsieve
