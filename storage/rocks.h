#pragma once

// How RocksDB is set up. For store.cc alone, which keeps its headers from the rest.

#include <rocksdb/db.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

namespace graphsieve {

/// What one opening of RocksDB runs in. It must outlive that.
///
/// RocksDB cannot be relied on to recover in place from a failed write, but it always can by
/// opening again. So the first failure is final, and this lets the failed opening go on serving its
/// snapshots beside the next one without touching a file.
class RocksSetting {
 public:
  RocksSetting();
  ~RocksSetting();

  rocksdb::DBOptions options();
  /// In the order of Table.
  static std::vector<rocksdb::ColumnFamilyDescriptor> tables();

  /// The first failure of a write, whether a caller's or RocksDB's own. From any thread.
  void note_failure(const rocksdb::Status& status);
  rocksdb::Status failure() const;

  /// A compaction has read a damaged table file. That stops no write.
  void note_damage() { has_met_damage_ = true; }
  bool has_met_damage() const { return has_met_damage_; }

  /// From now on, no file is created, renamed or removed.
  void fence() { is_fenced_ = true; }
  /// Once a compaction has run out of room, RocksDB wants room for twice the input of any other,
  /// even of one that would keep nothing. While this is set, it believes that there is room, and
  /// may take the spare room.
  void vouch_for_room(bool is_vouched) { is_room_vouched_ = is_vouched; }

 private:
  class Files;

  std::atomic<bool> has_met_damage_ = false;
  std::atomic<bool> is_fenced_ = false;
  std::atomic<bool> is_room_vouched_ = false;
  std::unique_ptr<rocksdb::Env> environment_;
  mutable std::mutex mutex_;
  rocksdb::Status failure_;
};

}  // namespace graphsieve
