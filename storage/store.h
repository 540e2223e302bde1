#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "storage/folder.h"

namespace rocksdb {
class ColumnFamilyHandle;
class DB;
class Snapshot;
class WriteBatch;
}  // namespace rocksdb

namespace graphsieve {

/// The key spaces; docs/storage-format.md lists their keys.
enum class Table { catalog, ids, records, segments };

/// RocksDB, as far as graphsieve uses it. Safe to call from many threads. Failures throw Error.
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

   private:
    friend class Store;
    const Store& store_;
    std::unique_ptr<rocksdb::WriteBatch> batch_;
  };

  Store(const std::filesystem::path& path, Access access);
  ~Store();

  const std::filesystem::path& path() const { return folder_.path(); }
  Moment now() const;

  std::optional<std::string> get(Table table, std::string_view key, const Moment& at = {}) const;
  /// Visits the entries whose keys begin with `prefix`, in order.
  void scan(Table table, std::string_view prefix, const Moment& at,
            const std::function<void(std::string_view key, std::string_view value)>& visit) const;
  /// Returns once the batch is on the disk.
  void write(const Batch& batch);
  /// False for a reader, and after a write that failed.
  bool takes_writes() const { return is_writable_ && !has_failed_; }
  uint64_t disk_bytes() const;

 private:
  void open_for_reading();
  void close();
  rocksdb::ColumnFamilyHandle* handle(Table table) const {
    return handles_[static_cast<size_t>(table)];
  }

  Folder folder_;
  bool is_writable_;
  std::atomic<bool> has_failed_ = false;
  std::unique_ptr<rocksdb::DB> db_;
  std::vector<rocksdb::ColumnFamilyHandle*> handles_;
};

}  // namespace graphsieve
