#include "match/subgraph/orientation_check.h"

#include <algorithm>

namespace graphsieve {

OrientationCheck::OrientationCheck(const KindTable& table)
    : kinds_(table.kinds()), tags_by_parity_(2, table.tags().size()) {
  for (const int64_t parity : {0, 1}) {
    table.tag_index().select(Predicate::attribute(Predicate::Test::equal, kParity, parity),
                             tags_by_parity_[parity]);
  }
}

bool OrientationCheck::holds(const Orientation& orientation, Mapping mapping,
                             const SimpleGraph& graph) {
  const auto image = [&](size_t i) { return mapping[orientation.vertices[i]]; };
  if (orientation.kind == Orientation::Kind::centre) {
    order_.clear();
    for (size_t i = 1; i < orientation.vertices.size(); ++i) order_.push_back(image(i));
    for (const uint32_t next : graph.neighbours(image(0))) {
      if (std::ranges::find(order_, next) == order_.end()) order_.push_back(next);
    }
    return agrees(kinds_.vertices[graph.vertex_kinds[image(0)]].tag,
                  orientation.parity != is_odd_order(order_));
  }
  const auto is_lowest = [&](uint32_t end, uint32_t other_end, uint32_t side) {
    const auto neighbours = graph.neighbours(end);
    return side == neighbours[neighbours[0] == other_end ? 1 : 0];
  };
  const bool is_turned =
      orientation.kind == Orientation::Kind::arrow
          ? image(0) > image(1)
          : is_lowest(image(0), image(1), image(2)) != is_lowest(image(1), image(0), image(3));
  return agrees(kinds_.bundle(graph.kind_between(image(0), image(1))).front().tag,
                orientation.parity != is_turned);
}

}  // namespace graphsieve
