#pragma once

#include <atomic>
#include <functional>
#include <memory>

#include "match/subgraph/work_sharing.h"
#include "server/worker_pool.h"

namespace graphsieve {

/// Lends the threads that a query may use, and has no unit of work for, to its long searches.
class QueryCrew final : public Crew {
 public:
  /// `spare` tells how many those are, recruits included.
  QueryCrew(WorkerPool& pool, std::function<unsigned()> spare)
      : pool_(pool), spare_(std::move(spare)) {}

  bool recruit(std::function<void()> task) override {
    unsigned recruits = recruits_->load();
    if (recruits >= spare_() || !recruits_->compare_exchange_strong(recruits, recruits + 1)) {
      return false;
    }
    pool_.post([task = std::move(task), count = recruits_] {
      task();
      --*count;
    });
    return true;
  }
  void stand_aside(const std::function<void()>& wait) override { pool_.unseated(wait); }
  void take_turns() override { pool_.share(); }

 private:
  WorkerPool& pool_;
  std::function<unsigned()> spare_;
  std::shared_ptr<std::atomic<unsigned>> recruits_ = std::make_shared<std::atomic<unsigned>>(0);
};

}  // namespace graphsieve
