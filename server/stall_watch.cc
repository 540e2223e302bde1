#include "server/stall_watch.h"

#include <algorithm>
#include <utility>

namespace graphsieve {
namespace {

// Longer than a server runs, and short enough for the clock's range.
constexpr double kForeverSeconds = 1e9;

}  // namespace

StallWatch::~StallWatch() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  news_.notify_one();
  thread_.join();
}

bool StallWatch::watch(const std::function<bool()>& wait, double seconds,
                       const std::function<void()>& give_up) {
  if (seconds == 0) return wait();
  const auto due =
      Clock::now() + std::chrono::duration_cast<Clock::duration>(
                         std::chrono::duration<double>(std::min(seconds, kForeverSeconds)));
  std::unique_lock lock(mutex_);
  if (!thread_.joinable()) thread_ = std::thread([this] { patrol(); });
  const auto entry = waits_.emplace(due, &give_up);
  // Most waits are due later than those before them, and so wake nobody.
  if (due < next_patrol_) {
    next_patrol_ = due;
    news_.notify_one();
  }
  lock.unlock();
  const bool result = wait();
  lock.lock();
  waits_.erase(entry);
  return result;
}

void StallWatch::patrol() {
  std::unique_lock lock(mutex_);
  while (!is_closing_) {
    const auto now = Clock::now();
    if (now >= next_patrol_) {
      const auto first_not_due = waits_.upper_bound(now);
      for (auto wait = waits_.begin(); wait != first_not_due; ++wait) {
        if (wait->second != nullptr) (*std::exchange(wait->second, nullptr))();
      }
      next_patrol_ =
          first_not_due == waits_.end() ? Clock::time_point::max() : first_not_due->first;
    }
    news_.wait_until(lock, std::min(next_patrol_, now + std::chrono::hours(1)));
  }
}

}  // namespace graphsieve
