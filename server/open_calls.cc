#include "server/open_calls.h"

namespace graphsieve {

bool OpenCalls::begin() {
  const std::lock_guard lock(mutex_);
  if (is_closed_) return false;
  ++count_;
  return true;
}

void OpenCalls::end() {
  const std::lock_guard lock(mutex_);
  if (--count_ == 0) all_ended_.notify_all();
}

void OpenCalls::close(std::chrono::system_clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  is_closed_ = true;
  all_ended_.wait_until(lock, deadline, [this] { return count_ == 0; });
}

}  // namespace graphsieve
