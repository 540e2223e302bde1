#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "storage/snapshot.h"

namespace graphsieve {

class Reclaimer;

struct DatabaseOptions {
  Access access = Access::create;
  /// The most memory that loaded segments keep while no query holds them.
  size_t cache_bytes = size_t{2048} << 20;
  /// The most graphs in one segment. Smaller ones are for tests.
  uint32_t segment_graphs = PostingList::kMaxPositions;
  /// Closing waits until the space of what was removed is back. Otherwise the next opening goes on.
  bool reclaims_on_closing = true;
};

/// Counts run from the opening. The cache's unit is one part of one segment.
struct DatabaseStatistics {
  uint64_t cache_bytes = 0;
  uint64_t cache_capacity_bytes = 0;
  uint64_t cache_hits = 0;
  uint64_t cache_misses = 0;
  /// Parts that left to make room.
  uint64_t cache_evictions = 0;
  /// All the files of its data.
  uint64_t disk_bytes = 0;
  /// False if opened for reading, and while a write error such as a full disk stands.
  bool is_writable = false;
};

/// The collections in one folder. Safe to call from many threads. Every change is atomic and is on
/// the disk when its call returns. A call that throws has changed nothing, unless the disk failed
/// just as all of the change was on it. Readers never wait for writers. Graphs are added through a
/// Load, and segments are merged by a Merge.
///
/// A writer has a thread that gives space back, and that recovers from a failed write.
class Database {
 public:
  explicit Database(const std::filesystem::path& path, const DatabaseOptions& options = {});
  ~Database();

  /// Throws if there is no such collection.
  Snapshot snapshot(std::string_view collection) const;
  /// In order of name, all at one moment.
  std::vector<Snapshot> collections() const;

  /// Throws if the name is taken or is not a valid one.
  void create(const CollectionSpec& spec);
  void drop(std::string_view collection);
  /// Removes the graphs with these ids, and returns those of the ids that it did not find.
  std::vector<std::string> remove(std::string_view collection, std::span<const std::string> ids);

  const std::filesystem::path& path() const { return folder_.path(); }
  const DatabaseOptions& options() const { return options_; }
  /// Never waits for a writer.
  DatabaseStatistics statistics() const;

 private:
  friend class Check;
  friend class Merge;
  friend class Replacement;
  friend class Transaction;

  using Counter = std::shared_ptr<std::atomic<uint64_t>>;

  struct State {
    /// Null only with Access::restore, if there is no data or it is damaged.
    std::shared_ptr<Store> store;
    std::shared_ptr<Reclaimer> reclaimer;
    Store::Moment moment;
    std::map<std::string, std::shared_ptr<const CollectionInfo>, std::less<>> collections;
  };

  Database(const std::filesystem::path& path, const DatabaseOptions& options, Counter next_number);

  std::shared_ptr<const State> state() const;
  void set_state(std::shared_ptr<const State> state);
  /// Reads the catalog of a store just opened, and uses that from now on.
  void adopt(const std::shared_ptr<Store>& store);
  void check_is_writer() const;
  /// Throws unless the store then takes writes.
  std::unique_lock<std::mutex> lock_for_writing();
  /// For a writer: the latest state of a collection. Throws if it is gone.
  Snapshot latest(const CollectionInfo& collection) const;
  /// Makes the last write visible. A null `info` removes the collection.
  void publish(const std::string& name, std::shared_ptr<const CollectionInfo> info);
  uint64_t take_number(Store::Batch& batch);

  void keep_house();
  /// Returns whether nothing is left to do.
  bool reclaim();
  bool shrink_segments();

  DatabaseOptions options_;
  Folder folder_;
  mutable SegmentCache cache_;

  /// Held from reading the state that a change is based on until it is published.
  std::mutex write_mutex_;
  /// A Replacement shares it, so that no number comes to mean two things to the cache or a Load.
  Counter next_number_;
  /// The numbers of the collections that a Replacement has ended.
  std::set<uint64_t> replaced_;
  bool is_being_replaced_ = false;
  bool is_being_rebuilt_ = false;

  std::mutex merging_mutex_;
  /// The numbers of the segments that some Merge has claimed.
  std::set<uint64_t> merging_;

  mutable std::mutex state_mutex_;
  std::shared_ptr<const State> state_;

  std::mutex closing_mutex_;
  std::condition_variable closing_;
  std::atomic<bool> is_closing_ = false;
  std::thread housekeeper_;
};

}  // namespace graphsieve
