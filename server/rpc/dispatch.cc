#include "server/rpc/dispatch.h"

#include <grpcpp/impl/service_type.h>
#include <grpcpp/server_context.h>
#include <grpcpp/support/method_handler.h>

#include <list>

#include "server/rpc/status.h"
#include "server/rpc/stream_call.h"

namespace graphsieve {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

std::optional<std::string_view> authorization_of(const grpc::ServerContext& context) {
  const auto entry = context.client_metadata().find("authorization");
  if (entry == context.client_metadata().end()) return std::nullopt;
  return std::string_view(entry->second.data(), entry->second.size());
}

struct LeavePlace {
  void operator()(Admission* admission) const { admission->leave(); }
};

std::unique_ptr<Admission, LeavePlace> take_place(Weight weight, Backend& backend, Call& call) {
  Admission& admission = weight == Weight::query      ? backend.queries
                         : weight == Weight::transfer ? backend.transfers
                                                      : backend.other_calls;
  const auto start = Clock::now();
  const auto has_given_up = [&] {
    call.record().queued_seconds = seconds_since(start);
    return call.is_cancelled();
  };
  if (admission.enter(has_given_up)) {
    call.record().queued_seconds = seconds_since(start);
    return std::unique_ptr<Admission, LeavePlace>(&admission);
  }
  const Limits& limits = backend.limits;
  if (weight != Weight::query) {
    const bool is_light = weight == Weight::light;
    fail(ErrorCode::resource_exhausted, "the server is at its --max-{} of {}; try again later",
         is_light ? "other-calls" : "transfers", is_light ? limits.other_calls : limits.transfers);
  }
  fail(ErrorCode::resource_exhausted,
       "the server is at its --max-queries of {} and --max-queued of {}; try again later",
       limits.queries, limits.queued);
}

grpc::Status explain_cancellation(const StreamCall& call, const grpc::ServerContext& context) {
  // The client's timer may be a little ahead of the server's.
  constexpr auto kTimerSlack = std::chrono::milliseconds(20);
  if (call.has_stalled()) {
    return {grpc::CANCELLED, "the client kept the server waiting for over --stall-timeout"};
  }
  if (call.is_out_of_time()) {
    return {grpc::RESOURCE_EXHAUSTED,
            fmt::format("the call has run for the server's --max-query-time of {} s",
                        call.limits().query_seconds)};
  }
  if (std::chrono::system_clock::now() + kTimerSlack >= context.deadline()) {
    return {grpc::DEADLINE_EXCEEDED, "the client's deadline passed"};
  }
  return {grpc::CANCELLED, "the call was cancelled"};
}

grpc::Status answer(const RpcMethod& method, Backend& backend, grpc::ServerContext& context,
                    ByteStream& stream) {
  const auto start = Clock::now();
  StreamCall call(backend, context, stream);
  CallRecord& record = call.record();
  record.peer = context.peer();
  grpc::Status status = status_of([&] {
    backend.tokens.require(method.needs, authorization_of(context));
    const auto place = take_place(method.weight, backend, call);
    if (method.weight == Weight::query) call.allow_seconds(backend.limits.query_seconds);
    method.body(call);
  });
  if (status.error_code() == grpc::CANCELLED) status = explain_cancellation(call, context);

  record.method = method.name;
  record.status = name_of(status.error_code());
  record.error = status.error_message();
  record.is_our_fault = status.error_code() == grpc::INTERNAL ||
                        status.error_code() == grpc::DATA_LOSS ||
                        status.error_code() == grpc::UNAVAILABLE;
  record.seconds = seconds_since(start);
  record.is_query = method.weight == Weight::query;
  record.is_slow = record.is_query &&
                   exceeds(record.seconds - record.writing_seconds, backend.slow_query_seconds);
  backend.metrics.count(record);
  log_call(record);
  return status;
}

/// Keeps a call open until its status is sent, which is after answer() has returned.
class Handler final : public grpc::internal::MethodHandler {
 public:
  Handler(const RpcMethod& method, Backend& backend)
      : open_calls_(backend.open_calls),
        answer_([&method, &backend](grpc::ServerContext* context, ByteStream* stream) {
          return answer(method, backend, *context, *stream);
        }) {}

  void RunHandler(const HandlerParameter& call) override {
    if (open_calls_.begin()) {
      answer_.RunHandler(call);
      open_calls_.end();
    } else {
      turn_away_.RunHandler(call);
    }
  }

 private:
  using StreamHandler = grpc::internal::TemplatedBidiStreamingHandler<ByteStream, false>;

  OpenCalls& open_calls_;
  StreamHandler answer_;
  StreamHandler turn_away_{[](grpc::ServerContext* /*context*/, ByteStream* /*stream*/) {
    return grpc::Status(grpc::UNAVAILABLE, "the server is shutting down");
  }};
};

class Dispatcher final : public grpc::Service {
 public:
  Dispatcher(std::vector<RpcService> services, Backend& backend) : services_(std::move(services)) {
    for (const RpcService& service : services_) {
      for (const RpcMethod& method : service.methods) {
        paths_.push_back(fmt::format("/{}/{}", service.name, method.name));
        AddMethod(new grpc::internal::RpcServiceMethod(paths_.back().c_str(),
                                                       grpc::internal::RpcMethod::BIDI_STREAMING,
                                                       new Handler(method, backend)));
      }
    }
  }

 private:
  const std::vector<RpcService> services_;
  /// gRPC keeps pointers into these.
  std::list<std::string> paths_;
};

}  // namespace

std::unique_ptr<grpc::Service> make_dispatcher(std::vector<RpcService> services, Backend& backend) {
  return std::make_unique<Dispatcher>(std::move(services), backend);
}

}  // namespace graphsieve
