#pragma once

#include <exception>
#include <string>

namespace graphsieve::testing {

/// The message of what `action` throws.
template <typename Action>
std::string error_of(Action&& action) {
  try {
    action();
  } catch (const std::exception& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace graphsieve::testing
