#include "client/cli/commands.h"
#include "server/log.h"
#include "server/server.h"

namespace graphsieve {
namespace {

struct ServeFlags {
  std::string listen = "127.0.0.1:50051";
  uint64_t threads = 0;
  double drain_seconds = 8;
  std::string log_level = "info";
};

constexpr double kLongestDrainSeconds = 86400;

Exit run(const ServeFlags& flags, const DatabaseFlags& database) {
  if (!database.server.empty()) throw UsageError("serve takes --listen, not --server");
  if (flags.listen.find(':') == std::string::npos) {
    throw UsageError("--listen takes HOST:PORT, such as 127.0.0.1:50051");
  }
  start_logging(flags.log_level);
  ServerOptions options = database.server_options(Access::create, flags.threads);
  options.listen = flags.listen;
  const std::chrono::duration<double> grace(std::min(flags.drain_seconds, kLongestDrainSeconds));
  serve(options, std::chrono::duration_cast<std::chrono::milliseconds>(grace));
  return Exit::done;
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<ServeFlags>();
  Command command =
      program.subcommand("serve", "Serve a database over gRPC until SIGTERM or Ctrl-C",
                         "  graphsieve serve --db my.db --listen 127.0.0.1:50051");
  command.text("--listen", flags->listen, "The address, or unix:PATH (default: 127.0.0.1:50051)")
      .shown_as("HOST:PORT");
  command.count("--threads", flags->threads, 0, "Worker threads (default: one for each core)");
  command
      .amount("--drain-timeout", flags->drain_seconds,
              "How long calls may run on after the signal (default: 8)", /*allows_zero=*/true)
      .shown_as("SECONDS");
  command.choice("--log-level", flags->log_level, {"info", "warning", "error", "off"},
                 "What to log on standard error (default: info)");
  database.declare(command, /*is_client=*/false);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(10, declare);

}  // namespace
}  // namespace graphsieve
