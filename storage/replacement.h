#pragma once

#include <functional>
#include <memory>

#include "storage/database.h"

namespace graphsieve {

/// A database that is built beside another and then takes its place in one step, while that one
/// goes on answering. Until it commits it changes nothing, whether it fails or the process is
/// killed. Snapshots from before go on as they were. A database has one at a time.
class Replacement {
 public:
  /// What may be replaced.
  enum class Of {
    /// Only a database without collections.
    nothing,
    /// All that it holds when this commits, even if that is damaged.
    anything,
    /// What it holds now, from which this will be built. It refuses writes meanwhile.
    itself,
  };

  Replacement(Database& database, Of of);
  ~Replacement();
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;

  /// Empty at first.
  Database& staged() { return *staged_; }
  /// Call last, when nothing uses staged() any more. `last_word` is called just before the step
  /// that cannot be taken back, and may throw.
  void commit(const std::function<void()>& last_word = [] {});

 private:
  void check_may_replace() const;
  void end();

  Database& database_;
  Of of_;
  std::unique_ptr<Database> staged_;
};

}  // namespace graphsieve
