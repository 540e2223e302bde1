#pragma once

#include "graphsieve/v1/algorithm.pb.h"
#include "match/subgraph/algorithm.h"

namespace graphsieve {

/// Refuses invalid settings, and a choice that this server does not know.
Algorithm algorithm_from(const v1::Algorithm& message);

}  // namespace graphsieve
