#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/collector.h"

namespace graphsieve {

/// Which ways the edges of an arc point: kOut, kIn or both. Undirected edges count as kOut from
/// either end.
using Ways = uint8_t;
inline constexpr Ways kOut = 1;
inline constexpr Ways kIn = 2;

/// A simple graph that knows its directions. A view: it owns nothing.
struct OrientedGraph : SimpleGraph {
  std::span<const Ways> ways_by_kind;

  Ways ways(uint32_t arc) const { return ways_by_kind[arc_kinds[arc]]; }
};

/// A pattern and the graph being searched, as the published algorithms see them, and the place
/// for what they find. The calls that take mappings return whether the search should go on.
class Instance {
 public:
  Instance(const MatchTask& task, Interrupt& interrupt);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  /// Moves on to a graph. False if its size rules a mapping out.
  bool begin(PackedGraph graph, Tally& tally);

  const OrientedGraph& pattern() const { return pattern_; }
  const OrientedGraph& graph() const { return graph_; }
  bool is_induced() const { return meaning_ != Meaning::subgraph; }
  bool is_exact() const { return meaning_ == Meaning::exact; }
  Interrupt& interrupt() const { return interrupt_; }
  Plan plan(std::span<const uint32_t> order) const { return plain_plan(task_, order); }

  /// Whether the graph has enough of something that the pattern has `wanted` of.
  bool suffices(uint32_t wanted, uint32_t present) const {
    return is_exact() ? wanted == present : wanted <= present;
  }
  /// By labels, loops and the task's conditions.
  bool vertex_fits(uint32_t vertex, uint32_t image) const {
    return has_bit(task_.pattern.vertex_kinds(vertex), graph_.vertex_kinds[image]) &&
           (guarded_[vertex] == 0 || task_.conditions->admits(vertex, image));
  }
  /// By labels, directions and parallel edges. `graph_kind` may be kNone.
  bool arc_fits(uint32_t pattern_kind, uint32_t graph_kind) const {
    return graph_kind != kNone && has_bit(task_.pattern.allowed->edges(pattern_kind), graph_kind);
  }

  void count_nodes(uint64_t nodes = 1) { tally_->nodes += nodes; }
  bool take(Mapping mapping) {
    interrupt_.tick(mapping.size());
    return collector_.take(mapping);
  }
  /// Whether take_count() may stand in for take().
  bool count_suffices() const;
  bool take_count(Count mappings);

  /// Backtracks without recursion, below a partial mapping of `first_depth` vertices.
  /// `extend(depth, cursor)` maps one more vertex or returns false; its cursor starts at 0 and is
  /// kept between its calls for one state. `retract(depth)` undoes it. `found()` takes a mapping.
  /// False if that ended the search, which then leaves its state as it is.
  template <typename Extend, typename Retract, typename Found>
  bool depth_first(uint32_t first_depth, Extend&& extend, Retract&& retract, Found&& found) {
    uint32_t depth = first_depth;
    cursors_[depth] = 0;
    for (;;) {
      if (depth == pattern_.vertex_count()) {
        if (!found()) return false;
      } else if (extend(depth, cursors_[depth])) {
        count_nodes();
        cursors_[++depth] = 0;
        continue;
      }
      if (depth == first_depth) return true;
      retract(--depth);
    }
  }

 private:
  MatchTask task_;
  Interrupt& interrupt_;
  Meaning meaning_;
  std::vector<Ways> pattern_ways_;
  std::vector<Ways> graph_ways_;
  OrientedGraph pattern_;
  OrientedGraph graph_;
  std::vector<uint8_t> guarded_;
  std::vector<uint32_t> cursors_;
  Plan collector_plan_;
  Collector collector_;
  SimpleGraphBuffer scratch_;
  Tally* tally_ = nullptr;
};

/// A published algorithm, which need only search an instance.
class InstanceMatcher : public Matcher {
 public:
  InstanceMatcher(const MatchTask& task, Interrupt& interrupt) : instance_(task, interrupt) {}

  void match(PackedGraph graph, Tally& tally) final {
    if (instance_.begin(graph, tally)) search();
  }

 protected:
  virtual void search() = 0;

  Instance instance_;
};

}  // namespace graphsieve
