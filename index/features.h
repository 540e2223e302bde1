#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/interrupt.h"
#include "graph/simple_graph.h"
#include "index/key_numbering.h"

namespace graphsieve {

/// In place of a class: a pattern element that allows several, or a query element that suits none.
/// No feature includes such an element.
inline constexpr uint32_t kNoClass = 1U << 24;

/// Counts the features of one graph or pattern after another.
class FeatureCounter {
 public:
  /// Counts afresh. The spans give a class, or kNoClass, for each kind of `graph`.
  /// Returns false if the graph is capped: then only basic features are sure to be counted in full.
  bool count(const SimpleGraph& graph, std::span<const uint32_t> vertex_classes,
             std::span<const uint32_t> edge_classes, const Classes& classes, Interrupt& interrupt);

  void add(FeatureKey key, uint32_t times = 1) {
    const uint32_t number = keys_.number(key);
    if (number == counts_.size()) counts_.push_back(0);
    counts_[number] += times;
  }

  size_t size() const { return counts_.size(); }
  FeatureKey key(size_t number) const { return keys_.key(number); }
  uint32_t times(size_t number) const { return counts_[number]; }
  uint32_t times_of(FeatureKey key) const {
    const uint32_t number = keys_.find(key);
    return number == kNone ? 0 : counts_[number];
  }

  /// Whether a graph is sparse and small enough for its trees to be listed.
  static bool has_few_trees(const SimpleGraph& graph);

 private:
  void count_degrees(Interrupt& interrupt);
  void count_edges(Interrupt& interrupt);
  void count_trees();
  bool count_cycles();
  void strip_trees();
  void extend_cycle(uint32_t start, uint32_t end, uint32_t length, uint64_t hash, bool has_classes);

  KeyNumbering keys_;
  std::vector<uint32_t> counts_;

  SimpleGraph graph_;
  const Classes* classes_ = nullptr;
  std::vector<uint32_t> centres_;
  std::vector<Branch> branches_;
  std::vector<uint64_t> edge_hashes_;
  std::vector<uint32_t> degree_groups_;
  /// By vertex: its neighbours that may yet lie on a cycle with it; 0 once it is out of play.
  std::vector<uint32_t> live_degrees_;
  std::vector<uint32_t> dying_;
  uint32_t second_on_cycle_ = 0;
  int64_t cycle_budget_ = 0;
};

}  // namespace graphsieve
