#pragma once

#include <string>

#include "client/cli/command.h"
#include "graphsieve/v1/algorithm.pb.h"

namespace graphsieve {

/// --algorithm for subgraph matching, and each algorithm's own settings.
class AlgorithmFlags {
 public:
  void declare(Command& command);
  v1::Algorithm message() const;

 private:
  std::string name_ = "auto";
};

}  // namespace graphsieve
