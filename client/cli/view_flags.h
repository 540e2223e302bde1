#pragma once

#include <cstdint>
#include <string>

#include "client/cli/command.h"

namespace graphsieve {

/// The ways to look into an answer, for every command that searches.
struct ViewFlags {
  bool explain = false;
  /// Empty: draw nothing.
  std::string draw_path;
  uint64_t draw_limit = 50;

  void declare(Command& command);
};

}  // namespace graphsieve
