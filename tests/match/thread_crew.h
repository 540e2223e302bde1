#pragma once

#include <atomic>
#include <list>
#include <thread>

#include "match/subgraph/work_sharing.h"
#include "tests/match/match_case.h"

namespace graphsieve::testing {

/// Lends up to three threads at a time to one owner.
class ThreadCrew final : public Crew {
 public:
  bool recruit(std::function<void()> task) override {
    if (busy_ == 3) return false;
    ++busy_;
    threads_.emplace_back([this, task = std::move(task)] {
      task();
      --busy_;
    });
    return true;
  }
  void stand_aside(const std::function<void()>& wait) override { wait(); }
  void take_turns() override { std::this_thread::yield(); }

  size_t recruited() const { return threads_.size(); }

  /// The same matchers, with this crew.
  MakeMatcher joining(MakeMatcher make) {
    return [this, make = std::move(make)](MatchTask task, Interrupt& interrupt) {
      task.crew = this;
      return make(task, interrupt);
    };
  }

 private:
  std::atomic<int> busy_ = 0;
  std::list<std::jthread> threads_;
};

}  // namespace graphsieve::testing
