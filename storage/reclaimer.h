#pragma once

#include <cstdint>
#include <mutex>
#include <optional>
#include <vector>

#include "storage/store.h"

namespace graphsieve {

/// The bytes of the values that are in use.
struct LiveBytes {
  uint64_t records = 0;
  uint64_t segments = 0;
};

/// Gives the space of erased values back to the disk. RocksDB by itself does so only as further
/// writes come. A table is rewritten once its files hold an eighth more than is in use, so each
/// erased byte costs at most eight written ones.
class Reclaimer {
 public:
  explicit Reclaimer(Store& store) : store_(store) {}

  /// Call right after the write that dropped the collection. From any thread.
  void note_drop(uint64_t collection);
  /// Returns false if there is more to do once a snapshot is released or the disk has room.
  /// One thread at a time.
  bool reclaim(const LiveBytes& live);

 private:
  struct Drop {
    uint64_t collection;
    uint64_t sequence;
  };

  bool has_drops();
  std::optional<uint64_t> take_unseen_drop();
  bool is_wasteful(Table table, uint64_t live_bytes) const;
  bool has_room_to_rewrite(Table table, uint64_t live_bytes) const;

  Store& store_;
  std::mutex mutex_;
  std::vector<Drop> drops_;
  /// The oldest snapshot when rewriting last left waste behind.
  std::optional<uint64_t> held_back_by_;
};

}  // namespace graphsieve
