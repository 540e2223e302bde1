#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>
#include <thread>

namespace graphsieve {

/// Ends waits that last too long. Safe to call from many threads.
class StallWatch {
 public:
  /// With 0 seconds, no wait is too long.
  explicit StallWatch(double seconds);
  ~StallWatch();

  /// Returns what `wait` does. If that takes too long, another thread calls `give_up` meanwhile.
  /// Neither may throw.
  bool watch(const std::function<bool()>& wait, const std::function<void()>& give_up);

 private:
  using Clock = std::chrono::steady_clock;

  struct Wait {
    Clock::time_point due;
    /// Null once it has been called.
    const std::function<void()>* give_up;
  };

  void patrol();

  const Clock::duration patience_;
  std::mutex mutex_;
  std::condition_variable closing_;
  bool is_closing_ = false;
  /// The earliest due first.
  std::list<Wait> waits_;
  std::thread thread_;
};

}  // namespace graphsieve
