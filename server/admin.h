#pragma once

// Work on a whole database. Each function blocks its caller, and does the heavy part on the pool.

#include <cstdint>
#include <functional>
#include <vector>

#include "server/limits.h"
#include "server/worker_pool.h"
#include "storage/backup_file.h"
#include "storage/check.h"

namespace graphsieve {

struct Totals {
  uint64_t collections = 0;
  uint64_t graphs = 0;
};

struct AdminWork {
  Database& database;
  WorkerPool& pool;
  /// Called from any thread. Once it is true, the work ends by throwing Interrupted.
  std::function<bool()> is_cancelled;
};

Totals back_up(const Database& database, const BackupWriter::Sink& sink);

/// Builds the database from the backup's graphs as ingest would, trusting none of its bytes.
Totals restore(const AdminWork& work, BackupReader::Source source, const Limits& limits,
               bool overwrite);

/// Builds the database anew from its own records.
Totals rebuild_index(const AdminWork& work);

/// `report` is called on the caller's thread, with at least one problem.
Totals check(const AdminWork& work, const std::function<void(const std::vector<Problem>&)>& report);

}  // namespace graphsieve
