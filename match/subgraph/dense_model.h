#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/matcher.h"
#include "match/subgraph/wide_rows.h"

namespace graphsieve {

/// Numbers the kinds of arc that a pattern uses. Each such *slot* gets a bit matrix of the graph.
class ArcSlots {
 public:
  static constexpr uint32_t kMost = 63;

  ArcSlots(const CompiledPattern& pattern, Interrupt& interrupt);

  /// If this exceeds kMost, nothing else here may be used.
  uint32_t size() const { return size_; }
  /// kNone for a kind that no arc has.
  uint32_t of_pattern_kind(uint32_t kind) const { return slots_[kind]; }
  /// A bit for each slot that allows it.
  uint64_t allowing(uint32_t graph_kind) const { return allowing_[graph_kind]; }

 private:
  uint32_t size_ = 0;
  std::vector<uint32_t> slots_;
  std::vector<uint64_t> allowing_;
};

/// One graph as bit matrices, with the *domain* of each pattern vertex: the images that its kind,
/// its degrees and the task's conditions allow. All rows have `words` words. Safe to share among
/// threads once built. Its arguments must outlive it.
struct DenseModel {
  DenseModel(const MatchTask& task, const ArcSlots& arc_slots, const SimpleGraph& searched,
             InstructionSet instruction_set, Interrupt& interrupt);

  /// The images that an arc of `slot` can reach from `image`.
  const uint64_t* reached(uint32_t slot, uint32_t image) const { return arcs[slot][image].data(); }
  /// Only if is_induced.
  const uint64_t* neighbours(uint32_t image) const { return arcs.back()[image].data(); }

  SimpleGraph shape;
  SimpleGraph graph;
  const ArcSlots& slots;
  bool is_induced;
  InstructionSet instructions;
  size_t words;
  /// By slot. If is_induced, the last has all arcs.
  std::vector<BitMatrix> arcs;
  /// By slot: how many arcs it allows.
  std::vector<uint64_t> arc_counts;
  BitMatrix domains;
};

/// Leaves in the domain of each pattern vertex the images that have as much of something as it has.
void require_at_least(BitMatrix& domains, std::span<const uint32_t> by_vertex,
                      std::span<const uint32_t> by_image, Interrupt& interrupt);

bool has_empty_row(const BitMatrix& domains);

}  // namespace graphsieve
