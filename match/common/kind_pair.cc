#include "match/common/kind_pair.h"

#include <numeric>

namespace graphsieve {

KindPair::KindPair(const LabelledQuery& query, const LabelledGraph& graph, Interrupt& interrupt) {
  std::vector<uint32_t> same_numbers(query.label_count());
  std::iota(same_numbers.begin(), same_numbers.end(), 0);
  KindInterner interner;
  for (size_t side = 0; side < 2; ++side) {
    const LabelledGraph& source = side == 0 ? query.graph() : graph;
    KindGraph& made = sides[side];
    interner.simplify(source.vertex_labels, source.edges, same_numbers, query.is_directed(),
                      made.arcs, interrupt);
    made.matrix.assign(size_t{made.size()} * made.size(), kNone);
    for (uint32_t vertex = 0; vertex < made.size(); ++vertex) {
      interrupt.tick(made.size());
      for (uint32_t arc = made.arcs.offsets[vertex]; arc < made.arcs.offsets[vertex + 1]; ++arc) {
        made.matrix[vertex * made.size() + made.arcs.arc_targets[arc]] = made.arcs.arc_kinds[arc];
      }
    }
  }
  kinds = std::move(interner.kinds());

  std::vector<std::array<uint32_t, 2>> counts(kinds.vertices.size());
  for (size_t side = 0; side < 2; ++side) {
    for (const uint32_t kind : sides[side].arcs.vertex_kinds) ++counts[kind][side];
  }
  for (const auto& count : counts) {
    like_pairs += uint64_t{count[0]} * count[1];
    bound += std::min(count[0], count[1]);
  }
}

}  // namespace graphsieve
