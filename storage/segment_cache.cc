#include "storage/segment_cache.h"

#include <chrono>

namespace graphsieve {

// Each `evicted` list is declared before its lock, so that memory is freed outside the lock.

std::shared_ptr<const void> SegmentCache::get(uint64_t segment, Part part,
                                              const std::function<Loaded()>& load,
                                              Interrupt& interrupt) {
  const uint64_t key = segment * kPartCount + static_cast<uint64_t>(part);
  std::list<Held> evicted;
  std::unique_lock lock(mutex_);
  while (entries_[key].is_loading) {
    loaded_.wait_for(lock, std::chrono::milliseconds(2));
    lock.unlock();
    interrupt.check_now();
    lock.lock();
  }
  // No one erases an entry that is loading, and the map never moves one.
  Entry& entry = entries_[key];
  Loaded loaded{entry.part.lock(), entry.bytes};
  ++(loaded.part ? counts_.hits : counts_.misses);
  if (!loaded.part) {
    entry.is_loading = true;
    lock.unlock();
    try {
      loaded = load();
    } catch (...) {
      lock.lock();
      entries_.erase(key);
      throw;
    }
    lock.lock();
    entry.part = loaded.part;
    entry.bytes = loaded.bytes;
    entry.is_loading = false;
    loaded_.notify_all();
  }
  hold(key, entry, loaded.part, evicted);
  return loaded.part;
}

void SegmentCache::hold(uint64_t key, Entry& entry, std::shared_ptr<const void> part,
                        std::list<Held>& evicted) {
  if (entry.is_held) {
    held_.splice(held_.begin(), held_, entry.held);
    return;
  }
  if (entry.bytes > capacity_bytes_) return;
  held_.push_front({key, {std::move(part), entry.bytes}});
  entry.held = held_.begin();
  entry.is_held = true;
  counts_.held_bytes += entry.bytes;
  for (; counts_.held_bytes > capacity_bytes_; ++counts_.evictions) {
    release(entries_.at(held_.back().key), evicted);
  }
}

void SegmentCache::release(Entry& entry, std::list<Held>& evicted) {
  if (!entry.is_held) return;
  counts_.held_bytes -= entry.bytes;
  evicted.splice(evicted.end(), held_, entry.held);
  entry.is_held = false;
}

void SegmentCache::forget(uint64_t segment) {
  std::list<Held> evicted;
  const std::lock_guard lock(mutex_);
  for (uint64_t key = segment * kPartCount; key < (segment + 1) * kPartCount; ++key) {
    const auto found = entries_.find(key);
    if (found == entries_.end() || found->second.is_loading) continue;
    release(found->second, evicted);
    entries_.erase(found);
  }
}

SegmentCache::Counts SegmentCache::counts() const {
  const std::lock_guard lock(mutex_);
  return counts_;
}

}  // namespace graphsieve
