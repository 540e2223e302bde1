#include "client/cli/connection.h"

#include "client/cpp/client.h"
#include "server/server.h"

namespace graphsieve {
namespace {

constexpr uint64_t kMostThreads = 1024;

}  // namespace

void DatabaseFlags::declare(Command& command, bool is_client) {
  command.heading("Database");
  const Flag db = command.text("--db", folder, "The database folder (default: ./graphsieve.db)")
                      .shown_as("DIR");
  const Flag cache =
      command.size("--cache", cache_bytes, "Memory for loaded graphs and indexes (default: 2G)");
  if (!is_client) return;
  command.text("--server", server, "Ask a running server, and open no folder")
      .shown_as("HOST:PORT")
      .excludes(db)
      .excludes(cache);
}

ServerOptions DatabaseFlags::server_options(Access access, uint64_t threads) const {
  ServerOptions options;
  options.folder = folder;
  options.database.access = access;
  options.database.cache_bytes = cache_bytes;
  options.threads = static_cast<unsigned>(std::min(threads, kMostThreads));
  return options;
}

Connection::Connection(const std::string& remote, const ServerOptions& embedded)
    : server_(remote.empty() ? std::make_unique<Server>(embedded) : nullptr),
      client_(server_ ? std::make_unique<Client>(server_->channel())
                      : std::make_unique<Client>(remote)) {}

Connection::Connection(const DatabaseFlags& flags, Access access, uint64_t threads)
    : Connection(flags.server, flags.server_options(access, threads)) {}

Connection Connection::without_database(const DatabaseFlags& flags, uint64_t threads) {
  ServerOptions options = flags.server_options(Access::read, threads);
  options.folder.reset();
  return {flags.server, options};
}

Connection::~Connection() = default;

}  // namespace graphsieve
