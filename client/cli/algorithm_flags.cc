#include "client/cli/algorithm_flags.h"

namespace graphsieve {

void AlgorithmFlags::declare(Command& command) {
  command.choice("--algorithm", name_, {"auto"}, "The matcher (default: auto, the tuned path)");
}

v1::Algorithm AlgorithmFlags::message() const {
  v1::Algorithm algorithm;
  algorithm.mutable_automatic();
  return algorithm;
}

}  // namespace graphsieve
