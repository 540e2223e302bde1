#pragma once

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>

namespace graphsieve {

/// Lets a number of calls run at once and a number more wait, first come first served. Safe to call
/// from many threads.
class Admission {
 public:
  /// 0 places are as many as are wanted.
  Admission(uint64_t places, uint64_t queue_length)
      : places_(places), queue_length_(queue_length) {}

  /// Waits for a place, which the caller must leave(). Returns false at once if the queue is full.
  /// Throws Interrupted once `is_cancelled`.
  bool enter(const std::function<bool()>& is_cancelled);
  void leave();

  uint64_t running() const;
  uint64_t waiting() const;

 private:
  struct Waiter {
    std::condition_variable called;
    bool has_place = false;
  };

  const uint64_t places_;
  const uint64_t queue_length_;
  mutable std::mutex mutex_;
  uint64_t running_ = 0;
  std::list<Waiter*> queue_;
};

}  // namespace graphsieve
