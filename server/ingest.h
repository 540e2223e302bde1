#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>

#include "server/worker_pool.h"
#include "storage/load.h"
#include "storage/merge.h"

namespace graphsieve {

/// Loads one stream of batches: prepares several side by side on the pool, commits them in order,
/// and merges segments as they become due. One thread calls add() and finish().
class Ingest {
 public:
  /// Puts a batch's records into it. Runs on a pool thread.
  using Fill = std::function<void(LoadBatch&, Interrupt&)>;

  struct Caller {
    /// Told of each batch once it is durable, in order. `stopped` says that no later one will be:
    /// the load is strict and met a rejection, or it failed. May block; must not throw.
    std::function<void(const BatchOutcome& outcome, bool stopped)> acknowledge;
    /// Whether the caller has gone. Called from any thread.
    std::function<bool()> is_cancelled;
  };

  Ingest(Database& database, WorkerPool& pool, std::string_view collection, LoadOptions options,
         Caller caller);
  /// Waits for the batches under way.
  ~Ingest();

  const CollectionSpec& spec() const { return load_.spec(); }
  bool has_stopped() const { return has_stopped_; }
  /// Blocks while enough batches are under way. Returns false once the load has stopped.
  bool add(Fill fill);
  /// Waits for every batch, settles the collection's segments, and rethrows any failure.
  void finish();

 private:
  void process(uint64_t number, const Fill& fill);
  void commit_in_turn(uint64_t number, LoadBatch& batch, std::exception_ptr failure);
  void wait_until_fewer_than(unsigned batches);

  Database& database_;
  WorkerPool& pool_;
  Caller caller_;
  Load load_;

  std::mutex mutex_;
  std::condition_variable changed_;
  uint64_t added_ = 0;
  uint64_t turn_ = 0;
  unsigned under_way_ = 0;
  std::atomic<bool> has_stopped_ = false;
  std::exception_ptr failure_;
};

/// For a task on the pool: lets others have their turn, and ends the task once `should_stop`.
Interrupt pool_interrupt(WorkerPool& pool, const std::function<bool()>& should_stop);

/// Merges, on the pool, what is due in a collection after a change, and waits for it. A merge only
/// saves time later, so one that fails or is cancelled is logged and left to the next change.
void settle_segments(Database& database, WorkerPool& pool, std::string_view collection,
                     const std::function<bool()>& is_cancelled);

}  // namespace graphsieve
