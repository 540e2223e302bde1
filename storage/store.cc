#include "storage/store.h"

#include <rocksdb/convenience.h>
#include <rocksdb/sst_file_reader.h>
#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <thread>

#include "graph/error.h"
#include "storage/keys.h"
#include "storage/rocks.h"
#include "storage/spare_room.h"

namespace graphsieve {
namespace {

namespace fs = std::filesystem;

constexpr int kOpenAttempts = 100;
// What opening writes beside the log's contents: a manifest, options and the tables' indexes.
constexpr uint64_t kOpeningBytes = 128 << 10;

[[noreturn]] void fail_as_damaged(const fs::path& path, std::string_view cause) {
  fail(ErrorCode::data_loss, "the database in {} is damaged: {}", path.string(), cause);
}

// Of a table file that is missing, RocksDB gives the last name that it tried, which is LevelDB's.
std::string cause_of(const rocksdb::Status& status) {
  const std::string text = status.ToString();
  const size_t end = text.find(".ldb: No such file");
  if (end == std::string::npos) return status.ToString();
  const size_t begin = text.rfind('/', end) + 1;
  return fmt::format("its file {}.sst is missing", text.substr(begin, end - begin));
}

[[noreturn]] void fail_as_full(const fs::path& path) {
  fail(ErrorCode::resource_exhausted,
       "cannot write to {}: the disk is full (no space left on device); searches go on, and "
       "writes resume once there is room",
       path.string());
}

// Changes whenever the writer adds or removes a file, or replaces them all.
std::string manifest_state(const fs::path& data) {
  struct stat folder {};
  stat(data.c_str(), &folder);
  std::string state = fmt::format("{} {}", data.string(), folder.st_ino);
  std::error_code ignored;
  for (fs::directory_iterator entry(data, ignored); entry != fs::directory_iterator();
       entry.increment(ignored)) {
    const std::string name = entry->path().filename();
    if (name.starts_with("MANIFEST")) {
      state += fmt::format(" {} {}", name, entry->file_size(ignored));
    }
  }
  return state;
}

}  // namespace

Store::Batch::Batch(const Store& store)
    : store_(store), batch_(std::make_unique<rocksdb::WriteBatch>()) {}

Store::Batch::~Batch() = default;

void Store::Batch::put(Table table, std::string_view key, std::string_view value) {
  adds_data_ |= table != Table::catalog;
  store_.check(batch_->Put(store_.handle(table), key, value), "write to");
}

void Store::Batch::erase(Table table, std::string_view key) {
  store_.check(batch_->Delete(store_.handle(table), key), "write to");
}

void Store::Batch::erase_range(Table table, std::string_view first, std::string_view end) {
  store_.check(batch_->DeleteRange(store_.handle(table), first, end), "write to");
}

void Store::check(const rocksdb::Status& status, const char* action) const {
  if (status.ok()) return;
  if (status.IsCorruption()) fail_as_damaged(path_, cause_of(status));
  if (status.IsNoSpace()) fail_as_full(path_);
  fail(ErrorCode::unavailable, "cannot {} the database in {}: {}", action, path_.string(),
       status.ToString());
}

Store::Store(const Folder& folder)
    : path_(folder.path()),
      data_path_(folder.data_path()),
      setting_(std::make_unique<RocksSetting>()) {}

Store::~Store() {
  for (auto* table : handles_) db_->DestroyColumnFamilyHandle(table).PermitUncheckedError();
}

// A reader takes no lock. If a writer swapped a log for a table file meanwhile, the reader may have
// missed both, so only an opening during which the manifest stood still counts. From then on it
// holds every file open.
std::shared_ptr<Store> Store::open_for_reading(const Folder& folder) {
  for (int attempt = 0, failures = 0; attempt < kOpenAttempts; ++attempt) {
    const std::string before = manifest_state(folder.data_path());
    const auto has_stood_still = [&] { return manifest_state(folder.data_path()) == before; };
    try {
      std::shared_ptr<Store> store(new Store(folder));
      store->open_reader();
      if (has_stood_still()) return store;
    } catch (const Error&) {
      // The writer may be removing files that it has just retired.
      if (has_stood_still() && ++failures == 3) throw;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  fail(ErrorCode::unavailable,
       "{} is changing too fast to be read from outside; use --server to ask its writer",
       folder.path().string());
}

void Store::open_reader() {
  // First, as a writer beside us adds to the data before it adds to the count.
  const std::optional<uint64_t> acknowledged = WriteCount::read(data_path_);
  if (!acknowledged) {
    fail_as_damaged(path_, fmt::format("{} is missing or unreadable",
                                       (data_path_ / WriteCount::kFileName).string()));
  }
  rocksdb::DB* db = nullptr;
  const rocksdb::Status status = rocksdb::DB::OpenForReadOnly(
      setting_->options(), data_path_, RocksSetting::tables(), &handles_, &db);
  db_.reset(db);
  if (!status.ok() && (!status.IsIOError() || status.IsPathNotFound())) {
    fail_as_damaged(path_, cause_of(status));
  }
  check(status, "open");
  write_count_ = count_writes();
  if (write_count_ < *acknowledged) {
    fail_as_damaged(path_,
                    fmt::format("it has {} of the {} writes that were acknowledged, so a log "
                                "or the manifest in {} is damaged, cut short or missing",
                                write_count_.load(), *acknowledged, data_path_.string()));
  }
}

// Each write puts its number in every table and erases the one before. A table that has lost its
// last writes thus has an old number, and one that has lost others has several.
uint64_t Store::count_writes() const {
  std::array<std::vector<std::string>, kTables.size()> marks;
  for (const Table table : kTables) {
    scan(table, keys::writes(), {}, [&](std::string_view key, std::string_view /*value*/) {
      marks[static_cast<size_t>(table)].emplace_back(key.substr(keys::writes().size()));
    });
  }
  if (marks[0].size() > 1 || std::ranges::count(marks, marks[0]) != std::ssize(marks)) {
    fail_as_damaged(path_, fmt::format("some writes are there only in part, so a log or the "
                                       "manifest in {} is damaged, cut short or missing",
                                       data_path_.string()));
  }
  return marks[0].empty() ? 0 : keys::number_in(marks[0][0]);
}

std::shared_ptr<Store> Store::open_for_writing(Folder& folder, const Store* before) {
  // A writer would tidy damage away, and with it what might still be saved.
  if (!folder.is_new()) open_for_reading(folder);
  try {
    std::shared_ptr<Store> store(new Store(folder));
    store->compacts_ =
        before == nullptr || (before->compacts_ && !before->setting_->has_met_damage());
    store->open_writer(folder.is_new());
    if (folder.is_new()) folder.finish_creation();
    return store;
  } catch (const Error& error) {
    if (folder.is_new() || error.code() != ErrorCode::resource_exhausted) throw;
  }
  auto reader = open_for_reading(folder);
  reader->remove_stray_files();
  reader->setting_->note_failure(rocksdb::Status::NoSpace());
  return reader;
}

void Store::open_writer(bool creates) {
  rocksdb::DBOptions options = setting_->options();
  options.create_if_missing = creates;
  options.create_missing_column_families = creates;
  auto tables = RocksSetting::tables();
  for (auto& table : tables) table.options.disable_auto_compactions = !compacts_;
  rocksdb::DB* db = nullptr;
  check(rocksdb::DB::Open(options, data_path_, tables, &handles_, &db), "open");
  db_.reset(db);
  write_count_ = count_writes();
  acknowledged_.emplace(data_path_);
  if (WriteCount::read(data_path_) != write_count_.load()) acknowledged_->record(write_count_);
  if (creates) sync_folder(data_path_);
}

// An opening that ran out of room leaves the table files that it had finished.
void Store::remove_stray_files() const {
  const std::vector<fs::path> live = table_files();
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(data_path_, ignored)) {
    if (entry.path().extension() == ".sst" && std::ranges::count(live, entry.path()) == 0) {
      fs::remove(entry.path(), ignored);
    }
  }
}

Store::Moment Store::now() const {
  if (!acknowledged_) return nullptr;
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
  check(status, "read");
  return value;
}

void Store::scan(Table table, std::string_view prefix, const Moment& at,
                 const std::function<void(std::string_view, std::string_view)>& visit) const {
  rocksdb::ReadOptions options;
  options.snapshot = at.get();
  options.fill_cache = false;
  // So that it reads no further, where there may be damage that does not concern it.
  std::string end(prefix.substr(0, prefix.find_last_not_of('\xff') + 1));
  if (!end.empty()) end.back() = static_cast<char>(static_cast<uint8_t>(end.back()) + 1);
  const rocksdb::Slice bound(end);
  if (!end.empty()) options.iterate_upper_bound = &bound;
  const std::unique_ptr<rocksdb::Iterator> entry(db_->NewIterator(options, handle(table)));
  for (entry->Seek(prefix); entry->Valid() && entry->key().ToStringView().starts_with(prefix);
       entry->Next()) {
    visit(entry->key().ToStringView(), entry->value().ToStringView());
  }
  check(entry->status(), "read");
}

void Store::write(Batch& batch) {
  check_not_failed();
  if (batch.adds_data_) check_room_for(batch);
  for (const Table table : kTables) {
    batch.erase(table, keys::write(write_count_));
    batch.put(table, keys::write(write_count_ + 1), {});
  }
  rocksdb::WriteOptions options;
  options.sync = true;
  if (const rocksdb::Status status = db_->Write(options, batch.batch_.get()); !status.ok()) {
    setting_->note_failure(status);
    check_not_failed();
  }
  try {
    acknowledged_.value().record(++write_count_);
  } catch (const Error&) {
    // The write is safe, and the count may lag.
  }
}

// The batch goes to the log, and later, with all else that is there, to a table file.
void Store::check_room_for(const Batch& batch) {
  const uint64_t own = 2 * batch.batch_->GetDataSize();
  const auto needed = [&] {
    return own + log_bytes() +
           (batch.uses_spare_room_ ? kLeastSpareBytes : spare_bytes(data_path_));
  };
  wanted_bytes_ = 0;
  if (const uint64_t room = free_bytes(path_); room >= own + kAmpleBytes || room >= needed())
    return;
  if (free_bytes(path_) >= log_bytes() + kOpeningBytes) flush();
  if (free_bytes(path_) >= needed()) return;
  wanted_bytes_ = needed();
  fail_as_full(path_);
}

bool Store::takes_writes() const {
  return acknowledged_ && setting_->failure().ok() && free_bytes(path_) >= wanted_bytes_;
}

bool Store::wants_reopening() const {
  return !setting_->failure().ok() || setting_->has_met_damage();
}

void Store::check_not_failed() const { check(setting_->failure(), "write to"); }

void Store::check_may_recover() const {
  if (setting_->failure().IsCorruption()) check_not_failed();
  if (free_bytes(path_) < log_bytes() + kOpeningBytes) fail_as_full(path_);
}

void Store::retire() {
  setting_->note_failure(rocksdb::Status::Aborted("it is being opened again"));
  setting_->fence();
  if (!acknowledged_) return;
  stop_compacting();
  rocksdb::CancelAllBackgroundWork(db_.get(), /*wait=*/true);
}

std::vector<fs::path> Store::table_files() const {
  std::vector<rocksdb::LiveFileMetaData> files;
  db_->GetLiveFilesMetaData(&files);
  std::vector<fs::path> paths;
  paths.reserve(files.size());
  for (const auto& file : files) paths.push_back(data_path_ / file.relative_filename);
  return paths;
}

void Store::verify(const fs::path& table_file) {
  rocksdb::SstFileReader reader{rocksdb::Options()};
  rocksdb::Status status = reader.Open(table_file);
  if (status.ok()) status = reader.VerifyChecksum();
  if (status.ok() || !fs::exists(table_file)) return;
  fail(ErrorCode::data_loss, "{} is damaged: {}", table_file.string(), status.ToString());
}

Store::TableSize Store::size_of(Table table) const {
  rocksdb::TablePropertiesCollection files;
  check(db_->GetPropertiesOfAllTables(handle(table), &files), "read");
  TableSize size;
  for (const auto& file : files) {
    size.file_bytes += file.second->data_size + file.second->index_size + file.second->filter_size;
    size.value_bytes += file.second->raw_value_size;
  }
  return size;
}

uint64_t Store::latest_sequence() const { return db_->GetLatestSequenceNumber(); }

uint64_t Store::oldest_sequence() const {
  uint64_t sequence = 0;
  db_->GetIntProperty(rocksdb::DB::Properties::kOldestSnapshotSequence, &sequence);
  return sequence;
}

void Store::flush() {
  check_not_failed();
  rocksdb::FlushOptions options;
  options.allow_write_stall = true;
  // Once two compactions have run out of room, RocksDB fails every flush until it is opened again.
  if (const rocksdb::Status status = db_->Flush(options, handles_); !status.ok()) {
    setting_->note_failure(status);
    check_not_failed();
  }
}

void Store::compact(Table table, std::string_view first, std::string_view end) {
  check_not_failed();
  if (!compacts_) fail_as_damaged(path_, "a table file cannot be rewritten");
  rocksdb::CompactRangeOptions options;
  options.exclusive_manual_compaction = false;
  options.allow_write_stall = true;
  options.bottommost_level_compaction = rocksdb::BottommostLevelCompaction::kForceOptimized;
  const rocksdb::Slice from(first);
  const rocksdb::Slice to(end);
  setting_->vouch_for_room(true);
  const rocksdb::Status status = db_->CompactRange(
      options, handle(table), first.empty() ? nullptr : &from, end.empty() ? nullptr : &to);
  setting_->vouch_for_room(false);
  check(status, "compact");
}

void Store::stop_compacting() {
  if (acknowledged_) db_->DisableManualCompaction();
}

}  // namespace graphsieve
