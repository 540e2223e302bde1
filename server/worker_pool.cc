#include "server/worker_pool.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>
// Asio 1.74 needs <utility> before it.
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>

namespace graphsieve {
namespace {

using Clock = std::chrono::steady_clock;

constexpr auto kTurn = std::chrono::milliseconds(2);
constexpr auto kYouth = std::chrono::milliseconds(20);
// A task that is inside a library, such as RDKit with a huge molecule, cannot share. If no seat
// changes hands for so long, it loses its own and runs on without one.
constexpr auto kLongestStandstill = std::chrono::milliseconds(200);
constexpr auto kIdleThreadLife = std::chrono::seconds(10);

// Of the thread's task.
thread_local Clock::time_point seated_since;
thread_local Clock::duration time_seated;

unsigned usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
  return std::max(1U, std::thread::hardware_concurrency());
}

// A counting semaphore that is fair within each of two queues, and between them.
class Seats {
 public:
  explicit Seats(unsigned count) : free_(count) {}

  void take() {
    std::unique_lock lock(mutex_);
    if (free_ > 0) {
      --free_;
    } else {
      Waiter waiter;
      (time_seated < kYouth ? young_ : old_).push_back(&waiter);
      has_queue_ = true;
      for (uint64_t seen = handovers_;
           !waiter.called.wait_for(lock, kLongestStandstill, [&] { return waiter.is_seated; });
           seen = handovers_) {
        if (seen == handovers_ && !holders_.empty()) {
          holders_.erase(holders_.begin());
          hand_over();
        }
      }
    }
    holders_.push_back(std::this_thread::get_id());
    seated_since = Clock::now();
  }

  void leave() {
    const auto turn = Clock::now() - seated_since;
    const bool was_young = time_seated < kYouth;
    time_seated += turn;
    const std::lock_guard lock(mutex_);
    if (std::erase(holders_, std::this_thread::get_id()) == 0) return;
    if (young_.empty() && old_.empty()) {
      ++free_;
      return;
    }
    // Turns differ in length, so it is time that the queues share.
    young_lead_ =
        std::clamp<Clock::duration>(young_lead_ + (was_young ? turn : -turn), -kYouth, kYouth);
    hand_over();
  }

  bool has_queue() const { return has_queue_.load(std::memory_order_relaxed); }

 private:
  struct Waiter {
    std::condition_variable called;
    bool is_seated = false;
  };

  void hand_over() {
    auto& queue = old_.empty() || (!young_.empty() && young_lead_.count() <= 0) ? young_ : old_;
    queue.front()->is_seated = true;
    queue.front()->called.notify_one();
    queue.pop_front();
    ++handovers_;
    has_queue_ = !young_.empty() || !old_.empty();
  }

  std::mutex mutex_;
  unsigned free_;
  /// The longest seated first.
  std::vector<std::thread::id> holders_;
  uint64_t handovers_ = 0;
  std::deque<Waiter*> young_;
  std::deque<Waiter*> old_;
  /// How much more of the contested time the young have had.
  Clock::duration young_lead_{};
  std::atomic<bool> has_queue_ = false;
};

}  // namespace

// Every task has a thread of the io_context to itself. Threads come as needed and go when idle.
class WorkerPool::Impl {
 public:
  explicit Impl(unsigned count) : seat_count(count), seats(count) {}

  ~Impl() {
    work_.reset();
    std::unique_lock lock(mutex_);
    thread_ended_.wait(lock, [&] { return threads_ == 0; });
  }

  void post(std::function<void()> task) {
    const std::lock_guard lock(mutex_);
    if (tasks_ == threads_) {
      std::thread([this] { serve(); }).detach();
      ++threads_;
    }
    ++tasks_;
    boost::asio::post(context_, [this, task = std::move(task)] {
      time_seated = {};
      seats.take();
      task();
      seats.leave();
    });
  }

  const unsigned seat_count;
  Seats seats;

 private:
  void serve() {
    for (;;) {
      const bool ran = context_.run_one_for(kIdleThreadLife) != 0;
      const std::lock_guard lock(mutex_);
      if (ran) {
        --tasks_;
      } else if (threads_ > tasks_) {
        --threads_;
        thread_ended_.notify_all();
        return;
      }
    }
  }

  boost::asio::io_context context_;
  boost::asio::executor_work_guard<boost::asio::io_context::executor_type> work_{
      context_.get_executor()};
  std::mutex mutex_;
  std::condition_variable thread_ended_;
  unsigned threads_ = 0;
  unsigned tasks_ = 0;
};

WorkerPool::WorkerPool(unsigned seats)
    : impl_(std::make_unique<Impl>(seats != 0 ? seats : usable_cores())) {}

WorkerPool::~WorkerPool() = default;

unsigned WorkerPool::seats() const { return impl_->seat_count; }

void WorkerPool::post(std::function<void()> task) { impl_->post(std::move(task)); }

void WorkerPool::unseated(const std::function<void()>& wait) {
  impl_->seats.leave();
  wait();
  impl_->seats.take();
}

void WorkerPool::share() {
  if (impl_->seats.has_queue() && Clock::now() - seated_since > kTurn) unseated([] {});
}

}  // namespace graphsieve
