#include <absl/synchronization/mutex.h>
#include <malloc.h>

#include <cstdlib>

#include "client/cli/commands.h"
#include "client/cli/console.h"

int main(int argc, char** argv) {
  using namespace graphsieve;
  // Segments come and go. Mapped one by one, their memory returns to the system when they do.
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  // gRPC's own log repeats, less clearly, what its errors say.
  setenv("GRPC_VERBOSITY", "NONE", /*replace=*/0);
  // Debian builds gRPC's mutexes with a deadlock detector, which takes one global lock for each.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  handle_signals();
  try {
    DatabaseFlags database;
    return static_cast<int>(run_program(argc, argv, [&](Command& program) {
      Commands::declare_all(program, database);
      database.declare_for_program(program);
    }));
  } catch (const std::exception& error) {
    tell_error(std::string("graphsieve: ") + error.what());
    return static_cast<int>(Exit::error);
  }
}
