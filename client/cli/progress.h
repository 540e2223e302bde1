#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>

namespace graphsieve {

/// Attends a search for as long as it lives. Once the search is slow, a terminal gets a line of
/// progress, and a reader who has gone is noticed even though nothing is printed.
class SearchProgress {
 public:
  explicit SearchProgress(size_t patterns) : patterns_(patterns), thread_([this] { attend(); }) {}
  ~SearchProgress();

  void set_answered(size_t patterns) { answered_ = patterns; }

 private:
  void attend();

  const size_t patterns_;
  std::atomic<size_t> answered_ = 0;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool has_ended_ = false;
  std::thread thread_;
};

}  // namespace graphsieve
