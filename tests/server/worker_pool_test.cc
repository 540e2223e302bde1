#include "server/worker_pool.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <latch>
#include <vector>

namespace graphsieve::testing {
namespace {

using Clock = std::chrono::steady_clock;

TEST(WorkerPool, AYoungTaskDoesNotWaitBehindEveryOldOne) {
  constexpr int kOldTasks = 20;
  std::atomic<bool> is_over = false;
  std::atomic<int> old_turns = 0;
  std::latch aged(kOldTasks);
  WorkerPool pool(1);
  const auto work_for = [&](std::chrono::milliseconds time) {
    for (const auto end = Clock::now() + time; Clock::now() < end;) {
    }
    ++old_turns;
    pool.share();
  };
  for (int i = 0; i < kOldTasks; ++i) {
    pool.post([&] {
      work_for(std::chrono::milliseconds(25));
      aged.count_down();
      while (!is_over) work_for(std::chrono::milliseconds(3));
    });
  }
  aged.wait();

  std::vector<int> waits;
  for (int i = 0; i < 11; ++i) {
    const auto waited = std::make_shared<std::promise<int>>();
    pool.post([&, waited] {
      const int before = old_turns;
      pool.unseated([] {});
      waited->set_value(old_turns - before);
    });
    waits.push_back(waited->get_future().get());
  }
  is_over = true;
  std::ranges::sort(waits);
  // In one queue it would be kOldTasks every time.
  EXPECT_LT(waits[waits.size() / 2], kOldTasks / 2);
}

TEST(WorkerPool, ATaskThatCannotShareLosesItsSeat) {
  std::promise<void> seated;
  std::promise<void> overtaken;
  const std::shared_future<void> release = overtaken.get_future();
  WorkerPool pool(1);
  pool.post([&] {
    seated.set_value();
    release.wait_for(std::chrono::seconds(40));
  });
  seated.get_future().wait();
  pool.post([&] { overtaken.set_value(); });
  EXPECT_EQ(release.wait_for(std::chrono::seconds(30)), std::future_status::ready);
}

}  // namespace
}  // namespace graphsieve::testing
