#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/kind_table.h"
#include "graph/orientation.h"
#include "match/subgraph/matcher.h"

namespace graphsieve {

/// Tests orientations against the parities of one run's graphs. The table must outlive it.
class OrientationCheck {
 public:
  explicit OrientationCheck(const KindTable& table);

  bool holds(const Orientation& orientation, Mapping mapping, const SimpleGraph& graph);

 private:
  bool agrees(uint32_t tag, bool parity) const {
    return !tags_by_parity_.test(parity ? 0 : 1, tag);
  }

  const Kinds& kinds_;
  BitMatrix tags_by_parity_;
  std::vector<uint32_t> order_;
};

}  // namespace graphsieve
