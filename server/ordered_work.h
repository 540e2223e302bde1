#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

#include "server/worker_pool.h"

namespace graphsieve {

/// Thrown through a call's work when the call is over. Only the pool task catches it.
struct Abandoned {};

/// Runs numbered units of work side by side on the pool, and hands what they emit to the calling
/// thread in order of unit. Output that waits for the caller is bounded: past the bound, units
/// pause away from their seats. `Chunk` has `size_t bytes() const`.
template <typename Chunk>
class OrderedWork {
 public:
  OrderedWork(WorkerPool& pool, uint64_t unit_count) : pool_(pool), unit_count_(unit_count) {}

  /// `work(unit)` runs on up to `lanes` pool threads and must end with finish().
  /// `deliver(chunks)` runs on this thread every few milliseconds, with whatever is ready, and
  /// returns false to abandon the rest. Returns when no unit runs any more. Rethrows what either
  /// threw.
  void run(unsigned lanes, const std::function<void(uint64_t)>& work,
           const std::function<bool(std::vector<Chunk>&)>& deliver) {
    try {
      for (unsigned lane = 0; lane < lanes && lane < unit_count_; ++lane) {
        const std::lock_guard lock(mutex_);
        pool_.post([this, &work] { run_lane(work); });
        ++running_lanes_;
      }
      std::vector<Chunk> chunks;
      for (bool more = true; more; chunks.clear()) {
        more = collect(chunks);
        more = deliver(chunks) && more;
      }
      end(nullptr);
    } catch (...) {
      end(std::current_exception());
    }
    std::unique_lock lock(mutex_);
    progress_.wait(lock, [&] { return running_lanes_ == 0; });
    if (failure_) std::rethrow_exception(failure_);
  }

  /// Those that have not yet run out of units.
  unsigned running_lanes() const { return running_lanes_; }

  /// For a unit: call it often. It takes turns with other work, and throws Abandoned when it is
  /// time.
  void look_up() {
    if (!is_over_.load(std::memory_order_relaxed)) pool_.share();
    if (is_over_.load(std::memory_order_relaxed)) throw Abandoned{};
  }

  /// For a unit: passes on output, then waits while too much is waiting.
  void emit(uint64_t unit, Chunk chunk) {
    std::unique_lock lock(mutex_);
    store(unit, std::move(chunk));
    // The foremost unit must go on whatever those behind it have piled up.
    wait_for_room(lock, [&] {
      return waiting_bytes_ < kMostWaitingBytes ||
             (unit == front_ && slots_.front().chunks.empty());
    });
  }

  /// For a unit: passes on its last output.
  void finish(uint64_t unit, Chunk chunk) {
    const std::lock_guard lock(mutex_);
    slots_[unit - front_].is_finished = true;
    store(unit, std::move(chunk));
  }

 private:
  static constexpr size_t kMostWaitingBytes = 8 << 20;
  // Waking the caller costs as much as a small unit, so it is woken for this much, or by its timer.
  static constexpr size_t kBytesWorthWaking = 512 << 10;
  static constexpr auto kDeliveryInterval = std::chrono::milliseconds(5);

  struct Slot {
    std::vector<Chunk> chunks;
    bool is_finished = false;
  };

  void run_lane(const std::function<void(uint64_t)>& work) {
    try {
      for (uint64_t unit = claim(); unit < unit_count_; unit = claim()) work(unit);
    } catch (const Abandoned&) {
      // The caller knows why.
    } catch (...) {
      end(std::current_exception());
    }
    const std::lock_guard lock(mutex_);
    if (--running_lanes_ == 0) progress_.notify_all();
  }

  uint64_t claim() {
    std::unique_lock lock(mutex_);
    wait_for_room(lock, [&] { return waiting_bytes_ < kMostWaitingBytes; });
    const uint64_t unit = front_ + slots_.size();
    if (unit < unit_count_) slots_.emplace_back();
    return unit;
  }

  void store(uint64_t unit, Chunk chunk) {
    waiting_bytes_ += chunk.bytes();
    slots_[unit - front_].chunks.push_back(std::move(chunk));
    if (is_worth_waking()) progress_.notify_all();
  }

  bool is_worth_waking() const {
    return waiting_bytes_ >= kBytesWorthWaking && !slots_.empty() && !slots_.front().chunks.empty();
  }

  template <typename HasRoom>
  void wait_for_room(std::unique_lock<std::mutex>& lock, HasRoom has_room) {
    if (!has_room() && !is_over_) {
      lock.unlock();
      pool_.unseated([&] {
        std::unique_lock waiting(mutex_);
        room_.wait(waiting, [&] { return has_room() || is_over_; });
      });
      lock.lock();
    }
    if (is_over_) throw Abandoned{};
  }

  // Returns whether more is to come.
  bool collect(std::vector<Chunk>& chunks) {
    std::unique_lock lock(mutex_);
    progress_.wait_for(lock, kDeliveryInterval,
                       [&] { return running_lanes_ == 0 || is_worth_waking(); });
    while (!slots_.empty()) {
      for (Chunk& chunk : slots_.front().chunks) {
        waiting_bytes_ -= chunk.bytes();
        chunks.push_back(std::move(chunk));
      }
      slots_.front().chunks.clear();
      if (!slots_.front().is_finished) break;
      slots_.pop_front();
      ++front_;
    }
    room_.notify_all();
    return front_ < unit_count_ && !is_over_;
  }

  void end(std::exception_ptr failure) {
    const std::lock_guard lock(mutex_);
    if (!failure_) failure_ = std::move(failure);
    is_over_ = true;
    room_.notify_all();
  }

  WorkerPool& pool_;
  const uint64_t unit_count_;
  std::mutex mutex_;
  std::condition_variable progress_;
  std::condition_variable room_;
  /// The units that are claimed and not wholly delivered, from `front_` on.
  std::deque<Slot> slots_;
  uint64_t front_ = 0;
  size_t waiting_bytes_ = 0;
  std::atomic<unsigned> running_lanes_ = 0;
  std::atomic<bool> is_over_ = false;
  std::exception_ptr failure_;
};

}  // namespace graphsieve
