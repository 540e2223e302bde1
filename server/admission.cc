#include "server/admission.h"

#include "graph/interrupt.h"

namespace graphsieve {
namespace {

// gRPC tells a blocking handler of cancellation only when asked.
constexpr auto kCancellationPoll = std::chrono::milliseconds(50);

}  // namespace

bool Admission::enter(const std::function<bool()>& is_cancelled) {
  std::unique_lock lock(mutex_);
  if (places_ == 0 || running_ < places_) {
    ++running_;
    return true;
  }
  if (queue_.size() >= queue_length_) return false;
  Waiter waiter;
  const auto entry = queue_.insert(queue_.end(), &waiter);
  while (!waiter.called.wait_for(lock, kCancellationPoll, [&] { return waiter.has_place; })) {
    lock.unlock();
    const bool has_gone = is_cancelled();
    lock.lock();
    if (has_gone && !waiter.has_place) {
      queue_.erase(entry);
      throw Interrupted{};
    }
  }
  return true;
}

void Admission::leave() {
  const std::lock_guard lock(mutex_);
  if (queue_.empty()) {
    --running_;
    return;
  }
  queue_.front()->has_place = true;
  queue_.front()->called.notify_one();
  queue_.pop_front();
}

uint64_t Admission::running() const {
  const std::lock_guard lock(mutex_);
  return running_;
}

uint64_t Admission::waiting() const {
  const std::lock_guard lock(mutex_);
  return queue_.size();
}

}  // namespace graphsieve
