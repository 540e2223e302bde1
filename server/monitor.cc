#include "server/monitor.h"

#include <thread>
#include <utility>
// Asio 1.74 needs <utility> before it.
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/core/tcp_stream.hpp>
#include <boost/beast/http.hpp>

#include "graph/error.h"
#include "server/address.h"
#include "server/log.h"

namespace graphsieve {
namespace {

namespace http = boost::beast::http;
using boost::asio::ip::tcp;
using boost::system::error_code;

constexpr auto kLongestExchange = std::chrono::seconds(10);
constexpr auto kPauseBeforeAccepting = std::chrono::milliseconds(50);
// Further clients wait in the kernel's backlog, and take no descriptor from the database.
constexpr unsigned kMostExchanges = 64;

using Request = http::request<http::empty_body>;
using Response = http::response<http::string_body>;

Response response_to(const Request& request, const Monitor::Sources& sources) {
  const auto text = [](http::status status, std::string body) {
    Response response(status, 11, std::move(body));
    response.set(http::field::content_type, "text/plain; version=0.0.4; charset=utf-8");
    response.set(http::field::allow, "GET, HEAD");
    return response;
  };
  const auto path = request.target().substr(0, request.target().find('?'));
  if (request.method() != http::verb::get && request.method() != http::verb::head) {
    return text(http::status::method_not_allowed, "only GET and HEAD are served\n");
  }
  if (path == "/metrics") return text(http::status::ok, sources.metrics());
  if (path != "/healthz") return text(http::status::not_found, "try /metrics or /healthz\n");
  return sources.is_serving() ? text(http::status::ok, "ok\n")
                              : text(http::status::service_unavailable, "draining\n");
}

// One request and its response. It lives as long as an operation of its own is under way.
class HttpExchange : public std::enable_shared_from_this<HttpExchange> {
 public:
  HttpExchange(tcp::socket socket, const Monitor::Sources& sources, unsigned& count)
      : stream_(std::move(socket)), sources_(sources), count_(++count) {}
  ~HttpExchange() { --count_; }

  void start() {
    stream_.expires_after(kLongestExchange);
    http::async_read(stream_, buffer_, request_,
                     [self = shared_from_this()](error_code error, size_t /*bytes*/) {
                       if (!error) self->respond();
                     });
  }

 private:
  void respond() {
    response_ = response_to(request_, sources_);
    response_.keep_alive(false);
    response_.prepare_payload();
    if (request_.method() == http::verb::head) response_.body().clear();
    http::async_write(stream_, response_,
                      [self = shared_from_this()](error_code /*error*/, size_t /*bytes*/) {});
  }

  boost::beast::tcp_stream stream_;
  const Monitor::Sources& sources_;
  unsigned& count_;
  boost::beast::flat_buffer buffer_;
  Request request_;
  Response response_;
};

}  // namespace

class Monitor::Listener {
 public:
  Listener(const HostAndPort& address, Sources sources)
      : sources_(std::move(sources)),
        acceptor_(context_, *tcp::resolver(context_).resolve(address.host, address.port).begin()),
        port_(acceptor_.local_endpoint().port()) {
    accept();
    thread_ = std::thread([this] { run(); });
  }

  ~Listener() {
    context_.stop();
    thread_.join();
  }

  unsigned port() const { return port_; }

 private:
  void run() {
    while (!context_.stopped()) {
      try {
        context_.run();
      } catch (const std::exception& error) {
        log_error(std::string("a request for metrics failed: ") + error.what());
      }
    }
  }

  void accept() {
    if (exchanges_ >= kMostExchanges) return accept_later();
    acceptor_.async_accept([this](error_code error, tcp::socket socket) {
      if (error) return accept_later();
      accept();
      std::make_shared<HttpExchange>(std::move(socket), sources_, exchanges_)->start();
    });
  }

  void accept_later() {
    pause_.expires_after(kPauseBeforeAccepting);
    pause_.async_wait([this](error_code /*error*/) { accept(); });
  }

  const Sources sources_;
  unsigned exchanges_ = 0;
  boost::asio::io_context context_{1};
  tcp::acceptor acceptor_;
  boost::asio::steady_timer pause_{context_};
  const unsigned port_;
  std::thread thread_;
};

Monitor::Monitor(const std::string& listen, Sources sources) {
  const auto address = split_address(listen);
  if (!address) refuse("--metrics-listen takes HOST:PORT, not {}", listen);
  try {
    listener_ = std::make_unique<Listener>(*address, std::move(sources));
  } catch (const boost::system::system_error& error) {
    fail(ErrorCode::unavailable, "cannot listen on {}: {} (see --metrics-listen)", listen,
         error.code().message());
  }
}

Monitor::~Monitor() = default;

unsigned Monitor::port() const { return listener_->port(); }

}  // namespace graphsieve
