#pragma once

#include <chrono>
#include <mutex>

namespace graphsieve {

/// Adds up the time during which at least one thread has it running.
class Stopwatch {
 public:
  /// Runs a stopwatch for as long as it lives, or with `change` -1, takes back one Run for as long.
  class Run {
   public:
    explicit Run(Stopwatch& watch, int change = 1) : watch_(watch), change_(change) {
      watch_.add_runners(change_);
    }
    ~Run() { watch_.add_runners(-change_); }
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

   private:
    Stopwatch& watch_;
    int change_;
  };

  /// For a thread that has a Run: leaves out the time for which the result lives.
  [[nodiscard]] Run pause() { return Run(*this, -1); }

  double seconds() const {
    const std::lock_guard lock(mutex_);
    return std::chrono::duration<double>(runners_ > 0 ? total_ + (Clock::now() - since_) : total_)
        .count();
  }

 private:
  using Clock = std::chrono::steady_clock;

  void add_runners(int change) {
    const std::lock_guard lock(mutex_);
    if (runners_ == 0) since_ = Clock::now();
    runners_ += change;
    if (runners_ == 0) total_ += Clock::now() - since_;
  }

  mutable std::mutex mutex_;
  int runners_ = 0;
  Clock::time_point since_;
  Clock::duration total_{};
};

}  // namespace graphsieve
