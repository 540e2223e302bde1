#include <csignal>
#include <cstdlib>
#include <future>
#include <utility>
// Asio 1.74 needs <utility> before it.
#include <boost/asio/io_context.hpp>
#include <boost/asio/signal_set.hpp>

#include "graph/error.h"
#include "server/log.h"
#include "server/server.h"

namespace graphsieve {
namespace {

constexpr auto kTimeToCancel = std::chrono::seconds(1);

}  // namespace

void serve(const ServerOptions& options, std::chrono::milliseconds grace) {
  // A log that nobody reads any more must not end the server.
  std::signal(SIGPIPE, SIG_IGN);
  boost::asio::io_context context;
  boost::asio::signal_set signals(context, SIGTERM, SIGINT);
  signals.async_wait([](const boost::system::error_code& /*error*/, int /*signal*/) {});
  {
    Server server(options);
    log_info(fmt::format("serving {}, listening on {}", options.folder.value_or("").string(),
                         server.address()));
    context.run();
    log_info("draining");
    auto drained = std::async(std::launch::async, [&] { server.drain(grace); });
    // gRPC cannot cancel a write to a full socket. Whatever was acknowledged is on the disk.
    if (drained.wait_for(grace + kTimeToCancel) == std::future_status::timeout) {
      log_info("stopped, leaving a client that does not read");
      std::_Exit(0);
    }
  }
  log_info("stopped");
}

}  // namespace graphsieve
