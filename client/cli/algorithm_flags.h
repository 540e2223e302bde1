#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "client/cli/command.h"
#include "graphsieve/v1/algorithm.pb.h"

namespace graphsieve {

/// --algorithm for subgraph matching, and each algorithm's own settings.
class AlgorithmFlags {
 public:
  void declare(Command& command);
  /// Throws UsageError for a setting that the chosen algorithm does not have.
  v1::Algorithm message() const;

 private:
  struct Setting {
    std::string name;
    Flag flag;
    std::vector<std::string> algorithms;
  };

  std::vector<Setting> settings_;
  std::string name_ = "auto";
  std::string order_ = "best-first";
  bool refine_once_ = false;
  bool look_ahead_ = false;
  uint64_t seed_ = 0;
  /// Negative unless given.
  double exploration_ = -1;
  bool smoothing_ = false;
  uint64_t tree_nodes_ = 0;
  uint64_t max_colours_ = 0;
};

}  // namespace graphsieve
