#pragma once

#include <grpcpp/support/byte_buffer.h>
#include <grpcpp/support/sync_stream.h>

#include <atomic>
#include <chrono>

#include "server/rpc/backend.h"
#include "server/rpc/call.h"

namespace graphsieve {

using ByteStream = grpc::ServerReaderWriter<grpc::ByteBuffer, grpc::ByteBuffer>;

/// A call as it is on the wire, whatever its method's shape: a stream of messages each way.
class StreamCall final : public Call {
 public:
  StreamCall(Backend& backend, grpc::ServerContext& context, ByteStream& stream)
      : backend_(backend), context_(context), stream_(stream) {}

  Database& database() const override;
  WorkerPool& pool() const override { return backend_.pool; }
  const Limits& limits() const override { return backend_.limits; }
  CallRecord& record() override { return record_; }
  bool is_cancelled() const override;

  bool read(google::protobuf::Message& message) override;
  bool await(google::protobuf::Message& message) override;
  void read_request(google::protobuf::Message& message) override;
  bool try_write(const google::protobuf::Message& message) override;
  void reply(const google::protobuf::Message& message) override;

  /// From now on, it counts as cancelled after so long. 0 is never. Call it before the body runs.
  void allow_seconds(double seconds);
  bool is_out_of_time() const;
  /// It was cancelled for keeping the server waiting.
  bool has_stalled() const { return has_stalled_; }

 private:
  double seconds_left() const;
  bool unless_stalled(const std::function<bool()>& wait);
  bool take(bool has_come, grpc::ByteBuffer& bytes, google::protobuf::Message& message) const;
  void check_size(grpc::ByteBuffer& bytes, const google::protobuf::Message& message) const;

  Backend& backend_;
  grpc::ServerContext& context_;
  ByteStream& stream_;
  CallRecord record_;
  std::chrono::steady_clock::time_point start_;
  double allowed_seconds_ = 0;
  std::atomic<bool> has_stalled_ = false;
};

}  // namespace graphsieve
