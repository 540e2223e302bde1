#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>

namespace graphsieve {

/// The calls that a server has taken and not yet answered. Safe to call from many threads.
class OpenCalls {
 public:
  /// Returns false once closed. Otherwise the caller must end().
  bool begin();
  void end();
  /// Lets no call begin, and waits until the last has ended, or until `deadline`.
  void close(std::chrono::system_clock::time_point deadline);

 private:
  std::mutex mutex_;
  std::condition_variable all_ended_;
  uint64_t count_ = 0;
  bool is_closed_ = false;
};

}  // namespace graphsieve
