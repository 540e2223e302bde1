#include "server/rpc/stream_call.h"

#include <google/protobuf/message.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/server_context.h>

#include "server/rpc/message_parts.h"

namespace graphsieve {
namespace {

using google::protobuf::Message;
using Codec = grpc::SerializationTraits<Message>;
using Clock = std::chrono::steady_clock;

constexpr uint64_t kBytesPerPart = 16;
// More than a batch of `graphsieve ingest` can have.
constexpr uint64_t kPartsAlwaysAllowed = 2 << 20;
// A cancelled call carries no message, so a client that does read gets time to be told the limit.
constexpr double kSecondsToHearWhy = 1;

grpc::ByteBuffer bytes_of(const Message& message) {
  grpc::ByteBuffer bytes;
  bool is_owned = false;
  // Only a message of over 2 GB fails, and responses are cut far smaller.
  if (!Codec::Serialize(message, &bytes, &is_owned).ok()) bytes.Clear();
  return bytes;
}

}  // namespace

Database& StreamCall::database() const {
  if (!backend_.database) fail(ErrorCode::failed_precondition, "this server has no database");
  return *backend_.database;
}

bool StreamCall::is_cancelled() const {
  return has_stalled_ || is_out_of_time() || context_.IsCancelled();
}

void StreamCall::allow_seconds(double seconds) {
  start_ = Clock::now();
  allowed_seconds_ = seconds;
}

double StreamCall::seconds_left() const {
  return allowed_seconds_ - std::chrono::duration<double>(Clock::now() - start_).count();
}

bool StreamCall::is_out_of_time() const { return allowed_seconds_ != 0 && seconds_left() < 0; }

bool StreamCall::unless_stalled(const std::function<bool()>& wait) {
  double patience = limits().stall_seconds;
  if (allowed_seconds_ != 0) {
    const double left = std::max(seconds_left(), 0.0) + kSecondsToHearWhy;
    patience = patience == 0 ? left : std::min(patience, left);
  }
  return backend_.stalls.watch(wait, patience, [this] {
    has_stalled_ = !is_out_of_time();
    context_.TryCancel();
  });
}

void StreamCall::check_size(grpc::ByteBuffer& bytes, const Message& message) const {
  const uint64_t limit = limits().message_bytes;
  if (exceeds(bytes.Length(), limit)) {
    fail(ErrorCode::resource_exhausted,
         "the message has {} bytes, but the server's --max-message is {}", bytes.Length(), limit);
  }
  const uint64_t most_parts = std::max(limit / kBytesPerPart, kPartsAlwaysAllowed);
  if (limit == 0 || bytes.Length() / 2 <= most_parts) return;
  grpc::ProtoBufferReader reader(&bytes);
  if (const uint64_t parts = count_parts(reader, *message.GetDescriptor()); parts > most_parts) {
    fail(ErrorCode::resource_exhausted,
         "the message has {} fields, but the server's --max-message allows {}", parts, most_parts);
  }
}

bool StreamCall::take(bool has_come, grpc::ByteBuffer& bytes, Message& message) const {
  if (!has_come) {
    check_cancelled();
    return false;
  }
  check_size(bytes, message);
  if (!Codec::Deserialize(&bytes, &message).ok()) {
    refuse("the message is no {}, or has text that is not UTF-8", message.GetTypeName());
  }
  return true;
}

bool StreamCall::read(Message& message) {
  grpc::ByteBuffer bytes;
  return take(unless_stalled([&] { return stream_.Read(&bytes); }), bytes, message);
}

bool StreamCall::await(Message& message) {
  grpc::ByteBuffer bytes;
  return take(stream_.Read(&bytes), bytes, message);
}

void StreamCall::read_request(Message& message) {
  if (!read(message)) refuse("the call came without its {}", message.GetTypeName());
}

bool StreamCall::try_write(const Message& message) {
  const grpc::ByteBuffer bytes = bytes_of(message);
  const auto start = Clock::now();
  const bool is_written = bytes.Valid() && unless_stalled([&] { return stream_.Write(bytes); });
  record_.writing_seconds += std::chrono::duration<double>(Clock::now() - start).count();
  return is_written;
}

void StreamCall::reply(const Message& message) {
  const grpc::ByteBuffer bytes = bytes_of(message);
  if (!bytes.Valid()) fail(ErrorCode::resource_exhausted, "the response has over 2 GB");
  stream_.WriteLast(bytes, {});
}

}  // namespace graphsieve
