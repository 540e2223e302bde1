#pragma once

#include <functional>
#include <memory>

namespace graphsieve {

/// Runs tasks on a fixed number of *seats*. A task that must wait gives up
/// its seat and keeps only its thread, and a long one lets others have their turn, so neither a
/// slow reader nor a hopeless query holds the pool. Young tasks have a queue of their own, which
/// gets half the time, however many old ones wait. Safe to call from many threads.
///
/// While seated, a task must never block on anything that another task may hold through share().
class WorkerPool {
 public:
  /// 0 is a seat for each core that the process may use.
  explicit WorkerPool(unsigned seats);
  /// Waits for the tasks.
  ~WorkerPool();

  unsigned seats() const;
  /// `task` must not throw.
  void post(std::function<void()> task);

  /// For a task: runs `wait`, which must not throw, away from its seat.
  void unseated(const std::function<void()>& wait);
  /// For a task: goes to the back of the queue if it has had its turn and another is waiting.
  void share();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace graphsieve
