#pragma once

#include <cstdint>
#include <vector>

#include "match/common/labelled_graph.h"

namespace graphsieve {

/// Numbers the types of a query's edges from 0. Two edges can pair up only if they are of one type:
/// the same label, the same labels at their ends, and both loops or neither.
class EdgeTypes {
 public:
  explicit EdgeTypes(const LabelledQuery& query);

  uint32_t count() const { return count_; }
  /// kNone where the query has no such edge.
  uint32_t of(const LabelledGraph& graph, const Edge& edge) const {
    return slots_[slot_of(key_of(graph, edge))].type;
  }

 private:
  struct Slot {
    uint64_t key = 0;
    uint32_t type = kNone;
  };

  uint64_t key_of(const LabelledGraph& graph, const Edge& edge) const {
    const uint64_t source = graph.vertex_labels[edge.source];
    const uint64_t target = graph.vertex_labels[edge.target];
    const uint64_t first = directed_ ? source : std::min(source, target);
    const uint64_t ends = first * label_count_ + (source + target - first);
    return (ends * label_count_ + edge.tag) * 2 + (edge.source == edge.target ? 1 : 0);
  }

  size_t slot_of(uint64_t key) const {
    size_t slot = (key * 0x9e3779b97f4a7c15) >> shift_;
    while (((slots_[slot].type != kNone) & (slots_[slot].key != key)) != 0) {
      slot = (slot + 1) & (slots_.size() - 1);
    }
    return slot;
  }

  bool directed_;
  uint64_t label_count_;
  std::vector<Slot> slots_;
  int shift_;
  uint32_t count_ = 0;
};

/// The positions of a graph's edges, those on most shortest paths first. Without the first few, a
/// sparse graph falls into small pieces.
std::vector<uint32_t> central_edges_first(const LabelledGraph& graph);

}  // namespace graphsieve
