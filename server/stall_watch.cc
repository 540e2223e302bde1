#include "server/stall_watch.h"

#include <algorithm>
#include <utility>

namespace graphsieve {
namespace {

// Longer than a server runs, and short enough for the clock's range.
constexpr double kForeverSeconds = 1e9;

}  // namespace

StallWatch::StallWatch(double seconds)
    : patience_(std::chrono::duration_cast<Clock::duration>(
          std::chrono::duration<double>(std::min(seconds, kForeverSeconds)))) {
  if (patience_.count() > 0) thread_ = std::thread([this] { patrol(); });
}

StallWatch::~StallWatch() {
  if (!thread_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  closing_.notify_one();
  thread_.join();
}

bool StallWatch::watch(const std::function<bool()>& wait, const std::function<void()>& give_up) {
  if (patience_.count() == 0) return wait();
  std::unique_lock lock(mutex_);
  const auto entry = waits_.insert(waits_.end(), {Clock::now() + patience_, &give_up});
  lock.unlock();
  const bool result = wait();
  lock.lock();
  waits_.erase(entry);
  return result;
}

// A wait that begins later is due later, so none has to wake this thread.
void StallWatch::patrol() {
  std::unique_lock lock(mutex_);
  while (!is_closing_) {
    const auto now = Clock::now();
    auto next = now + patience_;
    for (Wait& wait : waits_) {
      if (wait.due > now) {
        next = wait.due;
        break;
      }
      if (wait.give_up != nullptr) (*std::exchange(wait.give_up, nullptr))();
    }
    closing_.wait_until(lock, next);
  }
}

}  // namespace graphsieve
