#include "client/cli/commands.h"
#include "client/cli/grpc_lifetime.h"
#include "client/cli/limit_flags.h"
#include "client/cli/secret_files.h"
#include "server/address.h"
#include "server/log.h"
#include "server/server.h"

namespace graphsieve {
namespace {

constexpr double kLongestDrainSeconds = 86400;

struct AccessFlags {
  std::string token_file;
  std::string read_token_file;
  std::string certificate_file;
  std::string key_file;
  std::string client_ca_file;
  bool is_insecure = false;

  void declare(Command& command) {
    command.heading("Access");
    const auto file = [&](const char* name, std::string& path, const char* help) {
      return command.text(name, path, help).shown_as("FILE");
    };
    file("--token-file", token_file, "Tokens that may read and write, one a line");
    file("--read-token-file", read_token_file, "Tokens that may only read");
    const Flag certificate =
        file("--tls-cert", certificate_file, "Serve TLS with this certificate");
    certificate.needs(file("--tls-key", key_file, "Its private key").needs(certificate));
    file("--tls-client-ca", client_ca_file, "Require a client certificate signed by one of these")
        .needs(certificate);
    command.flag("--insecure", is_insecure, "Allow listening beyond loopback without a token");
  }

  void apply(ServerOptions& options) const {
    for (const std::string& token : read_tokens("--token-file", token_file)) {
      options.tokens.add(token, Right::write);
    }
    for (const std::string& token : read_tokens("--read-token-file", read_token_file)) {
      options.tokens.add(token, Right::read);
    }
    options.tls = {read_secret("--tls-cert", certificate_file), read_secret("--tls-key", key_file),
                   read_secret("--tls-client-ca", client_ca_file)};
    if (is_insecure || !options.tokens.empty()) return;
    for (const std::string& address : {options.listen, options.metrics_listen}) {
      if (address.empty() || is_local(address)) continue;
      throw UsageError(address +
                       " is not on loopback; give --token-file, or --insecure to let anyone in");
    }
  }
};

struct ServeFlags {
  std::string listen = "127.0.0.1:50051";
  uint64_t threads = 0;
  bool is_read_only = false;
  double drain_seconds = 8;
  bool stops_with_input = false;
  AccessFlags access;
  LimitFlags limits;
  std::string metrics_listen;
  std::string log_level = "info";
  std::string log_format = "text";
  double slow_query_seconds = 1;
};

Exit run(const ServeFlags& flags, const DatabaseFlags& database) {
  if (!database.server.empty() && !database.is_server_implied) {
    throw UsageError("serve takes --listen, not --server");
  }
  if (database.has_typed_credentials()) {
    throw UsageError(
        "before the word serve, tokens and TLS are a client's; put the server's after it");
  }
  if (!is_unix_socket(flags.listen) && !split_address(flags.listen)) {
    throw UsageError("--listen takes HOST:PORT, such as 127.0.0.1:50051");
  }
  if (!flags.metrics_listen.empty() && !split_address(flags.metrics_listen)) {
    throw UsageError("--metrics-listen takes HOST:PORT, such as 127.0.0.1:9090");
  }
  ServerOptions options =
      database.server_options(flags.is_read_only ? Access::read : Access::create, flags.threads);
  // A service has to stop promptly. A program's private server may never run again.
  options.database.reclaims_on_closing = flags.stops_with_input;
  options.listen = flags.listen;
  options.metrics_listen = flags.metrics_listen;
  options.slow_query_seconds = flags.slow_query_seconds;
  options.limits = flags.limits.limits();
  flags.access.apply(options);
  start_logging(flags.log_level, flags.log_format == "json" ? LogFormat::json : LogFormat::text);
  if (options.tokens.empty() && !variable_or("GRAPHSIEVE_TOKEN", "").empty()) {
    log_warning("GRAPHSIEVE_TOKEN is for clients; a server takes its tokens from --token-file");
  }
  const std::chrono::duration<double> grace(std::min(flags.drain_seconds, kLongestDrainSeconds));
  keep_grpc_until_exit();
  serve(options,
        {std::chrono::duration_cast<std::chrono::milliseconds>(grace), flags.stops_with_input});
  return Exit::done;
}

void declare_watching(Command& command, ServeFlags& flags) {
  command.heading("Watching");
  command.text("--metrics-listen", flags.metrics_listen, "Serve /metrics and /healthz over HTTP")
      .shown_as("HOST:PORT");
  command.choice("--log-level", flags.log_level, {"info", "warning", "error", "off"},
                 "What to log on standard error (default: info)");
  command.choice("--log-format", flags.log_format, {"text", "json"}, "How (default: text)");
  command
      .amount("--slow-query", flags.slow_query_seconds,
              "Flag queries that take longer; 0 flags none (default: 1)", /*allows_zero=*/true)
      .shown_as("SECONDS");
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<ServeFlags>();
  Command command = program.subcommand(
      "serve", "Serve a database over gRPC until SIGTERM or Ctrl-C",
      "  graphsieve serve --db my.db --listen 127.0.0.1:50051\n"
      "  graphsieve serve --listen 0.0.0.0:50051 --token-file token\n\n"
      "Every flag has a variable, such as GRAPHSIEVE_TOKEN_FILE for --token-file.");
  Command settings = command;
  settings.take_variables();
  settings.text("--listen", flags->listen, "The address, or unix:PATH (default: 127.0.0.1:50051)")
      .shown_as("HOST:PORT");
  settings.count("--threads", flags->threads, 0, "Worker threads (default: one for each core)");
  settings.flag("--read-only", flags->is_read_only,
                "Serve the folder as it is now, beside any other reader or writer");
  settings
      .amount("--drain-timeout", flags->drain_seconds,
              "How long calls may run on after the signal (default: 8)", /*allows_zero=*/true)
      .shown_as("SECONDS");
  settings.flag("--stop-with-stdin", flags->stops_with_input, "Also stop when standard input ends");
  database.declare(command, /*is_client=*/false);
  flags->access.declare(settings);
  flags->limits.declare(settings);
  declare_watching(settings, *flags);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(10, declare);

}  // namespace
}  // namespace graphsieve
