#include "client/cli/connection.h"

#include "client/cli/grpc_lifetime.h"
#include "client/cli/secret_files.h"
#include "client/cpp/client.h"
#include "graph/error.h"
#include "server/server.h"

namespace graphsieve {
namespace {

constexpr uint64_t kMostThreads = 1024;
constexpr const char* kDbHelp = "The database folder (default: ./graphsieve.db)";
constexpr const char* kCacheHelp = "Memory for loaded graphs and indexes (default: 2G)";

Flag declare_server(Command& command, DatabaseFlags& flags) {
  return command.text("--server", flags.server, "Ask a running server, and open no folder")
      .shown_as("HOST:PORT")
      .not_empty();
}

void declare_credentials(Command& command, DatabaseFlags& flags) {
  const auto file = [&](const char* name, std::string& path, const char* help) {
    command.text(name, path, help).shown_as("FILE").not_empty();
  };
  file("--token-file", flags.token_file, "Send the server the first token in this file");
  command.flag("--tls", flags.tls, "Use TLS, trusting the system's certificates");
  file("--tls-ca", flags.tls_ca_file, "Use TLS, trusting these certificates");
  file("--client-cert", flags.client_certificate_file, "Show the server this certificate");
  file("--client-key", flags.client_key_file, "Its private key");
}

// gRPC would only say that it has no address to try.
std::string read_pem(std::string_view flag, const std::string& path) {
  std::string text = read_secret(flag, path);
  if (!path.empty() && text.find("-----BEGIN ") == std::string::npos) {
    refuse("{}: {} is not in PEM form", flag, path);
  }
  return text;
}

Credentials credentials_of(const DatabaseFlags& flags) {
  if (flags.server.starts_with("http://") || flags.server.starts_with("https://")) {
    throw UsageError("--server takes HOST:PORT, not a URL; --tls turns on TLS");
  }
  if (flags.client_certificate_file.empty() != flags.client_key_file.empty()) {
    throw UsageError("--client-cert and --client-key come together");
  }
  return {flags.token_file.empty() ? variable_or("GRAPHSIEVE_TOKEN", "")
                                   : read_tokens("--token-file", flags.token_file).front(),
          flags.tls, read_pem("--tls-ca", flags.tls_ca_file),
          read_pem("--client-cert", flags.client_certificate_file),
          read_pem("--client-key", flags.client_key_file)};
}

}  // namespace

void DatabaseFlags::declare(Command& command, bool is_client) {
  command.heading("Database");
  const Flag db = command.text("--db", folder, kDbHelp).shown_as("DIR").not_empty();
  const Flag cache = command.size("--cache", cache_bytes, kCacheHelp);
  if (!is_client) return;
  declare_server(command, *this).excludes(db).excludes(cache);
  declare_credentials(command, *this);
}

// The program's flags are read before the command's, so only they may take variables.
void DatabaseFlags::declare_for_program(Command& program) {
  program.heading("Database");
  declare_server(program, *this)
      .excludes(program.text("--db", folder, kDbHelp).shown_as("DIR").not_empty());
  program.take_variables();
  program.size("--cache", cache_bytes, kCacheHelp);
  declare_credentials(program, *this);
  program.prepares([this] {
    if (!folder.empty() && !server.empty()) throw UsageError("--db excludes --server");
    is_server_implied = folder.empty() && server.empty();
    if (is_server_implied) server = variable_or("GRAPHSIEVE_SERVER", "");
    if (folder.empty()) folder = variable_or("GRAPHSIEVE_DB", "./graphsieve.db");
  });
}

bool DatabaseFlags::has_typed_credentials() const {
  return token_file != variable_or("GRAPHSIEVE_TOKEN_FILE", "") ||
         tls_ca_file != variable_or("GRAPHSIEVE_TLS_CA", "") ||
         client_certificate_file != variable_or("GRAPHSIEVE_CLIENT_CERT", "") ||
         (tls && variable_or("GRAPHSIEVE_TLS", "").empty());
}

ServerOptions DatabaseFlags::server_options(Access access, uint64_t threads) const {
  ServerOptions options;
  options.folder = folder;
  options.database.access = access;
  options.database.cache_bytes = cache_bytes;
  options.threads = static_cast<unsigned>(std::min(threads, kMostThreads));
  return options;
}

Connection::Connection(const DatabaseFlags& flags, const ServerOptions& embedded)
    : server_(flags.server.empty() ? std::make_unique<Server>(embedded) : nullptr),
      client_(server_ ? std::make_unique<Client>(server_->channel())
                      : std::make_unique<Client>(flags.server, credentials_of(flags))) {
  if (!server_) keep_grpc_until_exit();
}

Connection::Connection(const DatabaseFlags& flags, Access access, uint64_t threads)
    : Connection(flags, flags.server_options(access, threads)) {}

Connection Connection::without_database(const DatabaseFlags& flags, uint64_t threads) {
  ServerOptions options = flags.server_options(Access::read, threads);
  options.folder.reset();
  return {flags, options};
}

Connection::~Connection() = default;

}  // namespace graphsieve
