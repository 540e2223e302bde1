#pragma once

#include <memory>

#include "server/admission.h"
#include "server/metrics.h"
#include "server/open_calls.h"
#include "server/server.h"
#include "server/stall_watch.h"
#include "server/worker_pool.h"

namespace graphsieve {

/// What the calls of one server share. It outlives them.
struct Backend {
  explicit Backend(const ServerOptions& options)
      : limits(options.limits),
        tokens(options.tokens),
        slow_query_seconds(options.slow_query_seconds),
        database(options.folder ? std::make_unique<Database>(*options.folder, options.database)
                                : nullptr),
        pool(options.threads) {}

  const Limits limits;
  const Tokens tokens;
  const double slow_query_seconds;
  /// If null, only calls that bring their own graphs work.
  const std::unique_ptr<Database> database;
  WorkerPool pool;
  Admission queries{limits.queries, limits.queued};
  Admission transfers{limits.transfers, 0};
  Admission other_calls{limits.other_calls, 0};
  OpenCalls open_calls{};
  StallWatch stalls{};
  Metrics metrics{database.get(), queries, transfers};
};

}  // namespace graphsieve
