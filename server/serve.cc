#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <future>
#include <thread>
#include <utility>
// Asio 1.74 needs <utility> before it.
#include <boost/asio/io_context.hpp>
#include <boost/asio/signal_set.hpp>

#include "graph/error.h"
#include "server/address.h"
#include "server/log.h"
#include "server/server.h"

namespace graphsieve {
namespace {

constexpr auto kTimeToCancel = std::chrono::seconds(1);

void stop_with_standard_input() {
  std::thread([] {
    std::array<char, 256> ignored{};
    for (ssize_t got = 1; got > 0 || (got < 0 && errno == EINTR);) {
      got = read(STDIN_FILENO, ignored.data(), ignored.size());
    }
    kill(getpid(), SIGTERM);
  }).detach();
}

void announce(const ServerOptions& options, const Server& server) {
  const bool has_tls = !options.tls.certificate.empty();
  if (!is_local(options.listen)) {
    if (options.tokens.empty() && options.tls.client_roots.empty()) {
      log_warning("whoever reaches this address may read and change everything");
    } else if (!has_tls) {
      log_warning("without TLS, tokens and data cross the network readably");
    }
  }
  if (!options.metrics_listen.empty()) log_info("metrics on " + server.metrics_address());
  log_info(fmt::format(
      "serving {} {} tokens, {} TLS, listening on {}", options.folder.value_or("").string(),
      options.tokens.empty() ? "without" : "with", has_tls ? "with" : "without", server.address()));
}

}  // namespace

void serve(const ServerOptions& options, const StopOptions& stop) {
  // A log that nobody reads any more must not end the server.
  std::signal(SIGPIPE, SIG_IGN);
  boost::asio::io_context context;
  boost::asio::signal_set signals(context, SIGTERM, SIGINT);
  signals.async_wait([](const boost::system::error_code& /*error*/, int /*signal*/) {});
  if (stop.with_standard_input) stop_with_standard_input();
  {
    Server server(options);
    announce(options, server);
    context.run();
    log_info("draining");
    auto drained = std::async(std::launch::async, [&] { server.drain(stop.grace); });
    // gRPC cannot cancel a write to a full socket. Whatever was acknowledged is on the disk.
    if (drained.wait_for(stop.grace + kTimeToCancel) == std::future_status::timeout) {
      log_info("stopped, leaving a client that does not read");
      std::_Exit(0);
    }
  }
  log_info("stopped");
}

}  // namespace graphsieve
