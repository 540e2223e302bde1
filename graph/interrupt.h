#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace graphsieve {

/// Thrown through running work to end it: a cancellation, a deadline or a spent budget.
struct Interrupted {};

/// Lets the owner of long work look in on it. Every loop whose length depends on input calls
/// tick(); now and then that runs the owner's check, which may pause the thread or throw
/// Interrupted. One thread uses it at a time.
class Interrupt {
 public:
  /// Never interrupts.
  Interrupt() = default;
  explicit Interrupt(std::function<void()> check) : check_(std::move(check)) {}

  /// Accounts for `work` steps of a few nanoseconds each.
  void tick(uint64_t work = 1) {
    remaining_ -= static_cast<int64_t>(work);
    if (remaining_ < 0) [[unlikely]] {
      check_now();
    }
  }

  void check_now() {
    remaining_ = kWorkBetweenChecks;
    if (check_) check_();
  }

 private:
  static constexpr int64_t kWorkBetweenChecks = 1 << 14;
  std::function<void()> check_;
  int64_t remaining_ = kWorkBetweenChecks;
};

}  // namespace graphsieve
