#include "client/cli/progress.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>

#include "client/cli/console.h"

namespace graphsieve {
namespace {

constexpr auto kInterval = std::chrono::milliseconds(250);

// What reads a pipe may be a pager, or write to the same screen.
bool prints_to_pipe() {
  struct stat status {};
  return fstat(STDOUT_FILENO, &status) == 0 && S_ISFIFO(status.st_mode);
}

}  // namespace

SearchProgress::~SearchProgress() {
  {
    const std::lock_guard lock(mutex_);
    has_ended_ = true;
  }
  ended_.notify_one();
  thread_.join();
  show_progress("");
}

void SearchProgress::attend() {
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  while (!ended_.wait_for(lock, kInterval, [this] { return has_ended_; })) {
    if (prints_to_pipe()) {
      look_for_reader();
      continue;
    }
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    const std::string done = patterns_ == 1 ? ""
                                            : fmt::format(", {} of {} done", grouped(answered_),
                                                          counted(patterns_, "pattern"));
    show_progress(fmt::format("searching for {:.1f} s{} (Ctrl-C cancels)", spent.count(), done));
  }
}

}  // namespace graphsieve
