#include "server/listener.h"

#include <netinet/tcp.h>
#include <sys/resource.h>

#include <filesystem>
#include <list>
#include <thread>
#include <utility>
// Asio 1.74 needs <utility> before it.
#include <boost/asio/generic/stream_protocol.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/local/stream_protocol.hpp>
#include <boost/asio/steady_timer.hpp>

#include "graph/error.h"
#include "server/address.h"
#include "server/log.h"

namespace graphsieve {
namespace {

namespace asio = boost::asio;
using asio::ip::tcp;
using boost::system::error_code;
using boost::system::system_error;
using AnyStream = asio::generic::stream_protocol;
using Clock = std::chrono::steady_clock;

constexpr auto kPauseAfterFailure = std::chrono::milliseconds(50);
constexpr auto kTimeBetweenWarnings = std::chrono::minutes(1);

// Raises the limit as far as it goes, and keeps a quarter for the database.
rlim_t descriptors_for_connections() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return RLIM_INFINITY;
  const rlimit highest{limit.rlim_max, limit.rlim_max};
  if (setrlimit(RLIMIT_NOFILE, &highest) == 0) limit = highest;
  return limit.rlim_cur - limit.rlim_cur / 4;
}

// In the forms that gRPC's clients take.
std::string socket_path_in(std::string_view address) {
  const std::string_view rest = address.substr(address.find(':') + 1);
  if (address.starts_with("unix-abstract:")) return '\0' + std::string(rest);
  return std::string(rest.starts_with("///") ? rest.substr(2) : rest);
}

}  // namespace

class ConnectionListener::Sockets {
 public:
  Sockets(const std::string& address, int patience_ms) : patience_ms_(patience_ms) {
    if (is_unix_socket(address)) {
      listen_at(socket_path_in(address));
    } else if (const auto parts = split_address(address)) {
      listen_on(*parts);
    } else {
      refuse("--listen takes HOST:PORT, not {}", address);
    }
  }

  ~Sockets() {
    context_.stop();
    if (thread_.joinable()) thread_.join();
    if (!socket_file_.empty()) unlink(socket_file_.c_str());
  }

  unsigned port() const { return port_; }

  void start(Take take) {
    take_ = std::move(take);
    for (Door& door : doors_) accept(door);
    thread_ = std::thread([this] { context_.run(); });
  }

 private:
  struct Door {
    asio::basic_socket_acceptor<AnyStream> acceptor;
    asio::steady_timer pause;
  };

  void listen_at(const std::string& path) {
    const asio::local::stream_protocol::endpoint endpoint(path);
    const bool is_file = !path.starts_with('\0');
    error_code error;
    asio::local::stream_protocol::socket(context_).connect(endpoint, error);
    std::error_code ignored;
    // A server that was killed leaves its socket behind.
    if (is_file && error == asio::error::connection_refused &&
        std::filesystem::is_socket(path, ignored)) {
      unlink(path.c_str());
    }
    doors_.push_back(
        {{context_, AnyStream::endpoint(endpoint), false}, asio::steady_timer(context_)});
    if (is_file) socket_file_ = path;
  }

  // A name such as localhost may stand for an address that this machine lacks.
  void listen_on(const HostAndPort& address) {
    error_code failure;
    for (const auto& entry :
         tcp::resolver(context_).resolve(address.host, address.port, tcp::resolver::passive)) {
      try {
        open(tcp::endpoint(entry.endpoint().address(),
                           port_ != 0 ? port_ : entry.endpoint().port()));
      } catch (const system_error& error) {
        if (error.code() == asio::error::address_in_use) throw;
        failure = error.code();
      }
    }
    if (doors_.empty()) throw system_error(failure);
  }

  void open(const tcp::endpoint& endpoint) {
    for (const Door& door : doors_) {
      if (door.acceptor.local_endpoint() == AnyStream::endpoint(endpoint)) return;
    }
    tcp::acceptor acceptor(context_, endpoint.protocol());
    acceptor.set_option(tcp::acceptor::reuse_address(true));
    if (endpoint.address().is_v6()) acceptor.set_option(asio::ip::v6_only(false));
    // Connections inherit these two.
    acceptor.set_option(tcp::no_delay(true));
    setsockopt(acceptor.native_handle(), IPPROTO_TCP, TCP_USER_TIMEOUT, &patience_ms_,
               sizeof patience_ms_);
    acceptor.bind(endpoint);
    acceptor.listen();
    port_ = acceptor.local_endpoint().port();
    doors_.push_back({std::move(acceptor), asio::steady_timer(context_)});
  }

  void accept(Door& door) {
    door.acceptor.async_accept([this, &door](error_code error, AnyStream::socket socket) {
      if (!error) socket.native_non_blocking(true, error);
      if (error) {
        warn(error.message());
        door.pause.expires_after(kPauseAfterFailure);
        door.pause.async_wait([this, &door](error_code /*error*/) { accept(door); });
        return;
      }
      // A new descriptor is the lowest that is free, so it tells how many are in use.
      if (static_cast<rlim_t>(socket.native_handle()) < most_descriptors_) {
        take_(door.acceptor.native_handle(), socket.release());
      } else {
        warn("too many are open; raise the limit on open files");
      }
      accept(door);
    });
  }

  void warn(const std::string& cause) {
    if (Clock::now() < quiet_until_) return;
    quiet_until_ = Clock::now() + kTimeBetweenWarnings;
    log_warning("turning connections away: " + cause);
  }

  const int patience_ms_;
  const rlim_t most_descriptors_ = descriptors_for_connections();
  asio::io_context context_{1};
  std::list<Door> doors_;
  std::string socket_file_;
  uint16_t port_ = 0;
  Take take_;
  Clock::time_point quiet_until_;
  std::thread thread_;
};

ConnectionListener::ConnectionListener(const std::string& address, int patience_ms) {
  try {
    sockets_ = std::make_unique<Sockets>(address, patience_ms);
  } catch (const system_error& error) {
    fail(ErrorCode::unavailable, "cannot listen on {}: {} (see --listen)", address,
         error.code().message());
  }
}

ConnectionListener::~ConnectionListener() = default;

unsigned ConnectionListener::port() const { return sockets_->port(); }

void ConnectionListener::start(Take take) { sockets_->start(std::move(take)); }

}  // namespace graphsieve
