#include "storage/store.h"

#include <rocksdb/cache.h>
#include <rocksdb/db.h>
#include <rocksdb/filter_policy.h>
#include <rocksdb/table.h>

#include <chrono>
#include <thread>

#include "graph/error.h"

namespace graphsieve {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMebibyte = 1 << 20;
constexpr int kOpenAttempts = 100;

void check(const rocksdb::Status& status, const char* action, const fs::path& path) {
  if (status.ok()) return;
  const ErrorCode code = status.IsCorruption() ? ErrorCode::data_loss
                         : status.IsNoSpace()  ? ErrorCode::resource_exhausted
                                               : ErrorCode::unavailable;
  fail(code, "cannot {} the database in {}: {}", action, path.string(), status.ToString());
}

rocksdb::DBOptions database_options() {
  rocksdb::DBOptions options;
  options.create_if_missing = true;
  options.create_missing_column_families = true;
  // Bounds what a reader, or a start after a crash, has to replay.
  options.max_total_wal_size = 64 * kMebibyte;
  options.max_file_opening_threads = 1;
  options.keep_log_file_num = 2;
  options.info_log_level = rocksdb::WARN_LEVEL;
  options.stats_dump_period_sec = 0;
  options.stats_persist_period_sec = 0;
  return options;
}

// In the order of Table.
std::vector<rocksdb::ColumnFamilyDescriptor> table_descriptors() {
  const auto block_cache = rocksdb::NewLRUCache(16 * kMebibyte);
  const auto describe = [&](const std::string& name, bool compressed, bool filtered) {
    rocksdb::BlockBasedTableOptions blocks;
    blocks.block_cache = block_cache;
    rocksdb::ColumnFamilyOptions options;
    options.write_buffer_size = 32 * kMebibyte;
    options.level_compaction_dynamic_level_bytes = true;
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

// Changes whenever the writer adds or removes a file.
std::string manifest_state(const fs::path& data) {
  std::string state;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(data, ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("MANIFEST"))
      state += fmt::format("{} {} ", name, entry.file_size(ignored));
  }
  return state;
}

}  // namespace

Store::Batch::Batch(const Store& store)
    : store_(store), batch_(std::make_unique<rocksdb::WriteBatch>()) {}

Store::Batch::~Batch() = default;

void Store::Batch::put(Table table, std::string_view key, std::string_view value) {
  check(batch_->Put(store_.handle(table), key, value), "write to", store_.path());
}

void Store::Batch::erase(Table table, std::string_view key) {
  check(batch_->Delete(store_.handle(table), key), "write to", store_.path());
}

void Store::Batch::erase_range(Table table, std::string_view first, std::string_view end) {
  check(batch_->DeleteRange(store_.handle(table), first, end), "write to", store_.path());
}

Store::Store(const fs::path& path, Access access)
    : folder_(path, access), is_writable_(access != Access::read) {
  if (!is_writable_) {
    open_for_reading();
    return;
  }
  rocksdb::DB* db = nullptr;
  check(rocksdb::DB::Open(database_options(), folder_.data_path(), table_descriptors(), &handles_,
                          &db),
        "open", path);
  db_.reset(db);
}

// A reader takes no lock. If a writer swapped a log for a table file meanwhile, the reader may have
// missed both, so only an opening during which the manifest stood still counts. From then on it
// holds every file open.
void Store::open_for_reading() {
  for (int attempt = 0; attempt < kOpenAttempts; ++attempt) {
    const std::string before = manifest_state(folder_.data_path());
    rocksdb::DB* db = nullptr;
    const rocksdb::Status status = rocksdb::DB::OpenForReadOnly(
        database_options(), folder_.data_path(), table_descriptors(), &handles_, &db);
    db_.reset(db);
    if (manifest_state(folder_.data_path()) == before) {
      // The writer may still be setting up a new folder, or removing files it has just retired.
      if (status.ok() || attempt >= 3) return check(status, "open", path());
    }
    close();
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  fail(ErrorCode::unavailable,
       "{} is changing too fast to be read from outside; use --server to ask its writer",
       path().string());
}

Store::~Store() {
  // Spares the next opening the replay of the log. If it fails, the log still has everything.
  if (is_writable_) db_->Flush(rocksdb::FlushOptions(), handles_).PermitUncheckedError();
  close();
}

void Store::close() {
  if (db_) {
    for (auto* table : handles_) db_->DestroyColumnFamilyHandle(table).PermitUncheckedError();
  }
  handles_.clear();
  db_.reset();
}

Store::Moment Store::now() const {
  if (!is_writable_) return nullptr;
  return {db_->GetSnapshot(), [db = db_.get()](auto* snapshot) { db->ReleaseSnapshot(snapshot); }};
}

std::optional<std::string> Store::get(Table table, std::string_view key, const Moment& at) const {
  rocksdb::ReadOptions options;
  options.snapshot = at.get();
  // Segments have a cache of their own.
  options.fill_cache = table != Table::segments;
  std::string value;
  const rocksdb::Status status = db_->Get(options, handle(table), key, &value);
  if (status.IsNotFound()) return std::nullopt;
  check(status, "read", path());
  return value;
}

void Store::scan(Table table, std::string_view prefix, const Moment& at,
                 const std::function<void(std::string_view, std::string_view)>& visit) const {
  rocksdb::ReadOptions options;
  options.snapshot = at.get();
  options.fill_cache = false;
  const std::unique_ptr<rocksdb::Iterator> entry(db_->NewIterator(options, handle(table)));
  for (entry->Seek(prefix); entry->Valid() && entry->key().starts_with(prefix); entry->Next()) {
    visit(entry->key().ToStringView(), entry->value().ToStringView());
  }
  check(entry->status(), "read", path());
}

void Store::write(const Batch& batch) {
  if (!is_writable_) fail(ErrorCode::failed_precondition, "{} is open read-only", path().string());
  rocksdb::WriteOptions options;
  options.sync = true;
  const rocksdb::Status status = db_->Write(options, batch.batch_.get());
  has_failed_ = !status.ok();
  check(status, "write to", path());
}

uint64_t Store::disk_bytes() const {
  uint64_t bytes = 0;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_.data_path(), error)) {
    // A file may go while it is being listed.
    if (const uint64_t size = entry.file_size(error); !error) bytes += size;
  }
  return bytes;
}

}  // namespace graphsieve
