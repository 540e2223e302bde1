#pragma once

#include <optional>
#include <vector>

#include "client/cli/command.h"
#include "server/limits.h"

namespace graphsieve {

/// The flags of `serve` that set its limits.
class LimitFlags {
 public:
  void declare(Command& command);
  /// Only while the command runs.
  Limits limits() const;

 private:
  struct Amount {
    Flag flag;
    uint64_t Limits::*member;
  };

  Limits given_ = kDefaultLimits;
  bool lifts_defaults_ = false;
  std::vector<Amount> amounts_;
  std::optional<Flag> stall_;
};

}  // namespace graphsieve
