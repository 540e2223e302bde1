#pragma once

#include <span>
#include <string>

#include "graphsieve/v1/match.pb.h"

namespace graphsieve {

/// Writes it to standard error for a person. `variables` may be empty.
void tell_explanation(const v1::Explanation& explanation, std::span<const std::string> variables);

std::string json_of(const v1::Explanation& explanation);

}  // namespace graphsieve
