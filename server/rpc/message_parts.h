#pragma once

#include <cstdint>

namespace google::protobuf {
class Descriptor;
namespace io {
class ZeroCopyInputStream;
}
}  // namespace google::protobuf

namespace graphsieve {

/// The fields of an encoded message and of all within it, counted without parsing it. Each may take
/// two bytes on the wire and hundreds in memory. What is malformed is counted up to its fault.
uint64_t count_parts(google::protobuf::io::ZeroCopyInputStream& bytes,
                     const google::protobuf::Descriptor& type);

}  // namespace graphsieve
