#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "storage/snapshot.h"

namespace graphsieve {

struct DatabaseOptions {
  Access access = Access::create;
  /// The most memory that loaded segments keep while no query holds them.
  size_t cache_bytes = size_t{2048} << 20;
  /// The most graphs in one segment. Smaller ones are for tests.
  uint32_t segment_graphs = PostingList::kMaxPositions;
};

/// Counts run from the opening. The cache's unit is one part of one segment.
struct DatabaseStatistics {
  uint64_t cache_bytes = 0;
  uint64_t cache_capacity_bytes = 0;
  uint64_t cache_hits = 0;
  uint64_t cache_misses = 0;
  /// Parts that left to make room.
  uint64_t cache_evictions = 0;
  /// All the files of the folder.
  uint64_t disk_bytes = 0;
  /// False if opened for reading, and while a write error such as a full disk stands.
  bool is_writable = false;
};

/// The collections in one folder. Safe to call from many threads. Every change is atomic and is on
/// the disk when its call returns; a call that throws has changed nothing. Readers never wait for
/// writers. Graphs are added through a Load, and segments are merged by a Merge.
class Database {
 public:
  explicit Database(const std::filesystem::path& path, const DatabaseOptions& options = {});

  /// Throws if there is no such collection.
  Snapshot snapshot(std::string_view collection) const;
  /// In order of name.
  std::vector<Snapshot> collections() const;

  /// Throws if the name is taken or is not a valid one.
  void create(const CollectionSpec& spec);
  void drop(std::string_view collection);
  /// Removes the graphs with these ids, and returns those of the ids that it did not find.
  std::vector<std::string> remove(std::string_view collection, std::span<const std::string> ids);

  const DatabaseOptions& options() const { return options_; }
  /// Never waits for a writer.
  DatabaseStatistics statistics() const;

 private:
  friend class Transaction;
  friend class Merge;

  struct State {
    Store::Moment moment;
    std::map<std::string, std::shared_ptr<const CollectionInfo>, std::less<>> collections;
  };

  std::shared_ptr<const State> state() const;
  /// Makes the last write visible. A null `info` removes the collection.
  void publish(const std::string& name, std::shared_ptr<const CollectionInfo> info);
  uint64_t take_number(Store::Batch& batch);

  DatabaseOptions options_;
  Store store_;
  mutable SegmentCache cache_;

  /// Held from reading the state that a change is based on until it is published.
  std::mutex write_mutex_;
  uint64_t next_number_ = 1;

  std::mutex merging_mutex_;
  /// The numbers of the segments that some Merge has claimed.
  std::set<uint64_t> merging_;

  mutable std::mutex state_mutex_;
  std::shared_ptr<const State> state_;
};

}  // namespace graphsieve
