#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "client/cli/command.h"
#include "storage/folder.h"

namespace graphsieve {

class Client;
class Server;
struct ServerOptions;

/// Where the database is. These flags may stand before the command's name too.
struct DatabaseFlags {
  /// Never empty once a command runs.
  std::string folder;
  std::string server;
  /// It came from GRAPHSIEVE_SERVER.
  bool is_server_implied = false;
  uint64_t cache_bytes = uint64_t{2} << 30;
  std::string token_file;
  bool tls = false;
  std::string tls_ca_file;
  std::string client_certificate_file;
  std::string client_key_file;

  /// Declares --db and --cache, and unless the command is the server itself, how to reach one.
  void declare(Command& command, bool is_client = true);
  /// The same flags before the command's name, and the variables that stand in for them.
  void declare_for_program(Command& program);
  /// Whether a client's credentials were typed, as against taken from variables.
  bool has_typed_credentials() const;
  ServerOptions server_options(Access access, uint64_t threads) const;
};

/// A client of the remote server that the flags name, or else of one embedded in this process.
class Connection {
 public:
  /// `threads` sizes an embedded server's pool; 0 is a thread for each core.
  Connection(const DatabaseFlags& flags, Access access, uint64_t threads = 0);
  /// For calls that bring their own graphs: an embedded server opens no folder.
  static Connection without_database(const DatabaseFlags& flags, uint64_t threads);
  ~Connection();

  const Client* operator->() const { return client_.get(); }

 private:
  Connection(const DatabaseFlags& flags, const ServerOptions& embedded);

  std::unique_ptr<Server> server_;
  std::unique_ptr<Client> client_;
};

}  // namespace graphsieve
