#include "server/rpc/algorithm_request.h"

#include <google/protobuf/unknown_field_set.h>

#include "graph/error.h"

namespace graphsieve {

Algorithm algorithm_from(const v1::Algorithm& message) {
  if (!v1::Algorithm::GetReflection()->GetUnknownFields(message).empty()) {
    refuse("this server does not have the algorithm asked for");
  }
  return {};
}

}  // namespace graphsieve
