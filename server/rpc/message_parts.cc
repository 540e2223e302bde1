#include "server/rpc/message_parts.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

namespace graphsieve {
namespace {

using google::protobuf::Descriptor;
using google::protobuf::internal::WireFormatLite;
using google::protobuf::io::CodedInputStream;

// No message of the API holds its own type, so the depth is small.
bool count_within(CodedInputStream& input, const Descriptor& type, uint64_t& parts) {
  while (const uint32_t tag = input.ReadTag()) {
    const auto* field = type.FindFieldByNumber(WireFormatLite::GetTagFieldNumber(tag));
    ++parts;
    if (field == nullptr || field->message_type() == nullptr ||
        WireFormatLite::GetTagWireType(tag) != WireFormatLite::WIRETYPE_LENGTH_DELIMITED) {
      if (!WireFormatLite::SkipField(&input, tag)) return false;
      continue;
    }
    const auto outer_limit = input.ReadLengthAndPushLimit();
    if (!count_within(input, *field->message_type(), parts)) return false;
    input.PopLimit(outer_limit);
  }
  return true;
}

}  // namespace

uint64_t count_parts(google::protobuf::io::ZeroCopyInputStream& bytes, const Descriptor& type) {
  CodedInputStream input(&bytes);
  uint64_t parts = 0;
  count_within(input, type, parts);
  return parts;
}

}  // namespace graphsieve
