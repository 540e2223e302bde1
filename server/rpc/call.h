#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/error.h"
#include "server/call_record.h"
#include "server/limits.h"
#include "server/tokens.h"
#include "server/worker_pool.h"
#include "storage/database.h"

namespace google::protobuf {
class Message;
}

namespace graphsieve {

/// One RPC under way, whose caller has been let in. One thread may read while another writes. A
/// function that throws Interrupted does so because the call was cancelled.
class Call {
 public:
  virtual ~Call() = default;

  /// Throws if the server has none.
  virtual Database& database() const = 0;
  virtual WorkerPool& pool() const = 0;
  virtual const Limits& limits() const = 0;
  /// For what only the method's body knows.
  virtual CallRecord& record() = 0;
  /// Also once it has run out of time. Safe to call from many threads.
  virtual bool is_cancelled() const = 0;

  /// Reads the next message of a stream, or returns false at its end. Throws if the message is
  /// malformed or too large, or the call is cancelled.
  virtual bool read(google::protobuf::Message& message) = 0;
  /// As read(), however long the client takes. For a stream that rests when its source does.
  virtual bool await(google::protobuf::Message& message) = 0;
  /// Reads the one request of a method that takes no stream.
  virtual void read_request(google::protobuf::Message& message) = 0;
  /// Blocks for a slow reader. Returns false for one who has gone.
  virtual bool try_write(const google::protobuf::Message& message) = 0;
  /// Sends the one response of a method that gives no stream, along with the status.
  virtual void reply(const google::protobuf::Message& message) = 0;

  template <typename Request>
  Request request() {
    Request message;
    read_request(message);
    return message;
  }
  void write(const google::protobuf::Message& message) {
    if (!try_write(message)) throw Interrupted{};
  }
  void check_cancelled() const {
    if (is_cancelled()) throw Interrupted{};
  }
};

/// Which limit counts a call.
enum class Weight : uint8_t { light, query, transfer };

struct RpcMethod {
  std::string_view name;
  Right needs;
  Weight weight;
  /// What it throws becomes the call's status.
  std::function<void(Call&)> body;
};

struct RpcService {
  /// With its package.
  std::string name;
  std::vector<RpcMethod> methods;
};

RpcService admin_service();
RpcService collection_service();
RpcService graph_service();
RpcService search_service();
/// Both versions of gRPC's reflection, which describe `served`, the health service and themselves.
std::vector<RpcService> reflection_services(std::span<const RpcService> served);

}  // namespace graphsieve
