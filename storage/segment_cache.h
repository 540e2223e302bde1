#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "graph/interrupt.h"
#include "storage/catalog.h"

namespace graphsieve {

/// Loaded parts of segments, the least recently used leaving first. A part that has left lives on
/// while a query holds it, and is shared until then. Safe to call from many threads.
class SegmentCache {
 public:
  struct Loaded {
    std::shared_ptr<const void> part;
    size_t bytes = 0;
  };

  struct Counts {
    size_t held_bytes = 0;
    uint64_t hits = 0;
    uint64_t misses = 0;
    uint64_t evictions = 0;
  };

  explicit SegmentCache(size_t capacity_bytes) : capacity_bytes_(capacity_bytes) {}

  /// Calls `load` unless the part is in memory or another thread is loading it.
  std::shared_ptr<const void> get(uint64_t segment, Part part, const std::function<Loaded()>& load,
                                  Interrupt& interrupt);
  /// Frees what a segment that is gone still takes up.
  void forget(uint64_t segment);
  Counts counts() const;

 private:
  struct Held {
    uint64_t key;
    Loaded loaded;
  };
  struct Entry {
    std::weak_ptr<const void> part;
    size_t bytes = 0;
    bool is_loading = false;
    bool is_held = false;
    std::list<Held>::iterator held;
  };

  void hold(uint64_t key, Entry& entry, std::shared_ptr<const void> part, std::list<Held>& evicted);
  void release(Entry& entry, std::list<Held>& evicted);

  const size_t capacity_bytes_;
  mutable std::mutex mutex_;
  std::condition_variable loaded_;
  std::unordered_map<uint64_t, Entry> entries_;
  /// The most recently used first.
  std::list<Held> held_;
  Counts counts_;
};

}  // namespace graphsieve
