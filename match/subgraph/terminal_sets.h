#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "match/subgraph/instance.h"

namespace graphsieve {

/// A number for each of VF2's terminal sets.
struct OutAndIn {
  uint32_t out = 0;
  uint32_t in = 0;
  bool operator==(const OutAndIn&) const = default;
};

/// How many successors, and then how many predecessors, of a vertex lie in T_out, in T_in and in
/// the rest. The rest is what is in neither set for induced matching, else all that is unmapped.
using LookAhead = std::array<uint32_t, 8>;

/// One side of a VF2 state, in linear space: the mapped vertices (the core), their unmapped
/// successors T_out and their unmapped predecessors T_in.
class TerminalSets {
 public:
  /// Starts with an empty core.
  void reset(const OrientedGraph& graph);
  void add(uint32_t vertex);
  /// Undoes the latest add().
  void remove(uint32_t vertex);

  bool is_mapped(uint32_t vertex) const { return links_[vertex].out >= kMapped; }
  /// How many vertices of the core put this unmapped one in each set.
  OutAndIn core_links(uint32_t vertex) const { return links_[vertex]; }
  OutAndIn sizes() const { return sizes_; }
  LookAhead look_ahead(uint32_t vertex, bool induced) const;

 private:
  // Added to both links of a mapped vertex, which so never passes for new.
  static constexpr uint32_t kMapped = uint32_t{1} << 31;

  OrientedGraph graph_;
  std::vector<OutAndIn> links_;
  OutAndIn sizes_;
};

/// The pattern's side of the state in which a vertex is the next to map. It depends on the order
/// alone, so it is worked out once.
struct Outlook {
  OutAndIn sizes;
  OutAndIn core_links;
  LookAhead look_ahead;

  /// Rules 4.3 to 4.5 of Ramovš (see vf2.cc).
  bool is_met_by(const TerminalSets& sets, uint32_t image, const Instance& instance) const;
};

/// By step.
std::vector<Outlook> outlooks_of(const Plan& plan, const Instance& instance);

}  // namespace graphsieve
