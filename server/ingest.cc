#include "server/ingest.h"

#include <fmt/core.h>

#include <future>

#include "server/log.h"

namespace graphsieve {
namespace {

void merge_due(Database& database, std::string_view collection, MergeUrge urge,
               Interrupt& interrupt) {
  try {
    while (const auto merge = Merge::claim(database, collection, urge)) merge->run(interrupt);
  } catch (const Interrupted&) {
    // Left to the next change.
  } catch (const std::exception& error) {
    log_warning(fmt::format("segments of \"{}\" stay unmerged: {}", collection, error.what()));
  }
}

}  // namespace

Interrupt pool_interrupt(WorkerPool& pool, const std::function<bool()>& should_stop) {
  return Interrupt([&pool, should_stop] {
    pool.share();
    if (should_stop()) throw Interrupted{};
  });
}

void settle_segments(Database& database, WorkerPool& pool, std::string_view collection,
                     const std::function<bool()>& is_cancelled) {
  const auto done = std::make_shared<std::promise<void>>();
  pool.post([&, done] {
    Interrupt interrupt = pool_interrupt(pool, is_cancelled);
    merge_due(database, collection, MergeUrge::settle, interrupt);
    done->set_value();
  });
  done->get_future().wait();
}

Ingest::Ingest(Database& database, WorkerPool& pool, std::string_view collection,
               LoadOptions options, Caller caller)
    : database_(database),
      pool_(pool),
      caller_(std::move(caller)),
      load_(database, collection, std::move(options)) {}

Ingest::~Ingest() { wait_until_fewer_than(1); }

void Ingest::wait_until_fewer_than(unsigned batches) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return under_way_ < batches; });
}

bool Ingest::add(Fill fill) {
  // One more than the seats, so that none stands empty while a batch is being synced.
  wait_until_fewer_than(pool_.seats() + 1);
  if (has_stopped_) return false;
  const std::lock_guard lock(mutex_);
  pool_.post([this, number = added_, fill = std::move(fill)] {
    process(number, fill);
    const std::lock_guard ending(mutex_);
    --under_way_;
    changed_.notify_all();
  });
  ++added_;
  ++under_way_;
  return true;
}

void Ingest::process(uint64_t number, const Fill& fill) {
  Interrupt interrupt =
      pool_interrupt(pool_, [this] { return has_stopped_ || caller_.is_cancelled(); });
  {
    LoadBatch batch(spec().directed, interrupt);
    std::exception_ptr failure;
    try {
      fill(batch, interrupt);
      batch.seal();
    } catch (...) {
      failure = std::current_exception();
    }
    commit_in_turn(number, batch, failure);
  }
  if (!has_stopped_) merge_due(database_, spec().name, MergeUrge::while_loading, interrupt);
}

void Ingest::commit_in_turn(uint64_t number, LoadBatch& batch, std::exception_ptr failure) {
  pool_.unseated([&] {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return turn_ == number; });
  });
  const bool is_wanted = !has_stopped_;
  BatchOutcome outcome;
  if (is_wanted) {
    try {
      if (!failure) outcome = load_.commit(batch);
    } catch (...) {
      failure = std::current_exception();
    }
    failure_ = failure;
    has_stopped_ = failure || load_.has_stopped();
  }
  pool_.unseated([&] {
    if (is_wanted) caller_.acknowledge(outcome, has_stopped_);
    const std::lock_guard lock(mutex_);
    ++turn_;
    changed_.notify_all();
  });
}

void Ingest::finish() {
  wait_until_fewer_than(1);
  if (failure_) std::rethrow_exception(failure_);
  settle_segments(database_, pool_, spec().name, caller_.is_cancelled);
}

}  // namespace graphsieve
