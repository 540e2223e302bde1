#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/folder.h"
#include "storage/write_count.h"

namespace rocksdb {
class ColumnFamilyHandle;
class DB;
class Snapshot;
class Status;
class WriteBatch;
}  // namespace rocksdb

namespace graphsieve {

class RocksSetting;

/// The key spaces; docs/storage-format.md lists their keys.
enum class Table { catalog, ids, records, segments };
inline constexpr std::array kTables{Table::catalog, Table::ids, Table::records, Table::segments};

/// One opening of RocksDB, as far as graphsieve uses it. Safe to call from many threads, but for
/// write(). Failures throw Error. Once a write has failed it takes no more, and still reads.
class Store {
 public:
  /// A moment of the store's history. Null stands for the latest. It must not outlive the store.
  using Moment = std::shared_ptr<const rocksdb::Snapshot>;

  /// Changes that take effect together or not at all.
  class Batch {
   public:
    explicit Batch(const Store& store);
    ~Batch();
    void put(Table table, std::string_view key, std::string_view value);
    void erase(Table table, std::string_view key);
    /// Erases every key from `first` up to, but not including, `end`.
    void erase_range(Table table, std::string_view first, std::string_view end);
    /// Lets it have most of the room that is kept for removals.
    void use_spare_room() { uses_spare_room_ = true; }

   private:
    friend class Store;
    const Store& store_;
    std::unique_ptr<rocksdb::WriteBatch> batch_;
    bool adds_data_ = false;
    bool uses_spare_room_ = false;
  };

  /// Each refuses, untouched, data that lacks a write which was acknowledged.
  static std::shared_ptr<Store> open_for_reading(const Folder& folder);
  /// On a full disk this gives a store that has failed. It creates the data of a new folder.
  /// If the opening `before` it met a damaged table file, it rewrites none.
  static std::shared_ptr<Store> open_for_writing(Folder& folder, const Store* before = nullptr);
  ~Store();

  /// The database's folder.
  const std::filesystem::path& path() const { return path_; }
  Moment now() const;

  std::optional<std::string> get(Table table, std::string_view key, const Moment& at = {}) const;
  /// Visits the entries whose keys begin with `prefix`, in order.
  void scan(Table table, std::string_view prefix, const Moment& at,
            const std::function<void(std::string_view key, std::string_view value)>& visit) const;

  /// Returns once the batch is on the disk. One that adds data is refused a little before the disk
  /// is full, so that removals still work.
  void write(Batch& batch);
  uint64_t write_count() const { return write_count_; }
  /// False for a reader, after a failure, and while the disk lacks the room that a write wanted.
  bool takes_writes() const;

  /// After a failure, and after a compaction has met damage, which it would try again for ever.
  bool wants_reopening() const;
  /// Throws the failure, if there is one.
  void check_not_failed() const;
  /// Throws unless opening again has a chance to end the failure.
  void check_may_recover() const;
  /// Stops for good, and leaves the files to the next opening. Reads go on.
  void retire();

  /// The paths of the table files.
  std::vector<std::filesystem::path> table_files() const;
  /// Reads all of one, and throws if a checksum fails. It is no fault if a writer has removed it.
  static void verify(const std::filesystem::path& table_file);

  // For getting space back.

  uint64_t log_bytes() const { return bytes_in_folder(data_path_, ".log"); }
  struct TableSize {
    uint64_t file_bytes = 0;
    /// Before compression, with the erased values that the files still hold.
    uint64_t value_bytes = 0;
  };
  TableSize size_of(Table table) const;
  /// Points in history, as numbers that only grow: now, and the oldest Moment that is held.
  uint64_t latest_sequence() const;
  uint64_t oldest_sequence() const;
  /// Moves what the log holds into the tables' files.
  void flush();
  /// Rewrites a table's files from `first` to `end`, or all, without what no Moment can see.
  /// The caller judges whether there is room.
  void compact(Table table, std::string_view first = {}, std::string_view end = {});
  /// Makes compact() throw, now and later.
  void stop_compacting();

 private:
  explicit Store(const Folder& folder);
  void open_reader();
  void open_writer(bool creates);
  uint64_t count_writes() const;
  void remove_stray_files() const;
  void check_room_for(const Batch& batch);
  void check(const rocksdb::Status& status, const char* action) const;
  rocksdb::ColumnFamilyHandle* handle(Table table) const {
    return handles_[static_cast<size_t>(table)];
  }

  std::filesystem::path path_;
  std::filesystem::path data_path_;
  std::unique_ptr<RocksSetting> setting_;
  std::unique_ptr<rocksdb::DB> db_;
  std::vector<rocksdb::ColumnFamilyHandle*> handles_;
  /// Only a writer has it.
  std::optional<WriteCount> acknowledged_;
  bool compacts_ = true;
  std::atomic<uint64_t> write_count_ = 0;
  /// The free bytes that the last write to add data lacked; 0 if it had them.
  std::atomic<uint64_t> wanted_bytes_ = 0;
};

}  // namespace graphsieve
