#include "server/rpc/stream_call.h"

#include <google/protobuf/message.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/server_context.h>

namespace graphsieve {
namespace {

using google::protobuf::Message;
using Codec = grpc::SerializationTraits<Message>;
using Clock = std::chrono::steady_clock;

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

bool StreamCall::is_cancelled() const { return context_.IsCancelled(); }

bool StreamCall::unless_stalled(const std::function<bool()>& wait) {
  return backend_.stalls.watch(wait, [this] {
    has_stalled_ = true;
    context_.TryCancel();
  });
}

void StreamCall::parse(grpc::ByteBuffer& bytes, Message& message) const {
  if (exceeds(bytes.Length(), limits().message_bytes)) {
    fail(ErrorCode::resource_exhausted,
         "the message has {} bytes, but the server's --max-message is {}", bytes.Length(),
         limits().message_bytes);
  }
  if (!Codec::Deserialize(&bytes, &message).ok()) {
    refuse("the message is no {}, or has text that is not UTF-8", message.GetTypeName());
  }
}

// A stream may rest for as long as its source does.
bool StreamCall::read(Message& message) {
  grpc::ByteBuffer bytes;
  if (!stream_.Read(&bytes)) {
    check_cancelled();
    return false;
  }
  parse(bytes, message);
  return true;
}

void StreamCall::read_request(Message& message) {
  grpc::ByteBuffer bytes;
  if (!unless_stalled([&] { return stream_.Read(&bytes); })) {
    check_cancelled();
    refuse("the call came without its {}", message.GetTypeName());
  }
  parse(bytes, message);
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
