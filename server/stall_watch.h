#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <thread>

namespace graphsieve {

/// Ends waits that last too long. Safe to call from many threads.
class StallWatch {
 public:
  ~StallWatch();

  /// Returns what `wait` does. If that takes over `seconds`, another thread calls `give_up`
  /// meanwhile. 0 seconds is no limit. Neither function may throw.
  bool watch(const std::function<bool()>& wait, double seconds,
             const std::function<void()>& give_up);

 private:
  using Clock = std::chrono::steady_clock;

  void patrol();

  std::mutex mutex_;
  std::condition_variable news_;
  bool is_closing_ = false;
  /// By when each is due. The function is null once it has been called.
  std::multimap<Clock::time_point, const std::function<void()>*> waits_;
  Clock::time_point next_patrol_ = Clock::time_point::max();
  std::thread thread_;
};

}  // namespace graphsieve
