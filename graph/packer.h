#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/kind_table.h"
#include "graph/packed_graphs.h"

namespace graphsieve {

/// Graphs ready to be matched.
struct PackedRun {
  KindTable table;
  PackedGraphs graphs;
};

/// Turns graphs into a PackedRun, in the order they are added.
class Packer {
 public:
  Packer(bool directed, Interrupt& interrupt) : directed_(directed), interrupt_(interrupt) {}

  void add(const Graph& graph);
  /// Adds the graphs at `positions` of another run. Kinds that none of them uses stay behind.
  void add(const KindTable& table, const PackedGraphs& graphs, std::span<const uint32_t> positions);
  /// Call once, last.
  PackedRun finish();

 private:
  void append_current();

  bool directed_;
  Interrupt& interrupt_;
  TagInterner tags_;
  KindInterner kinds_;
  std::vector<uint64_t> starts_;
  std::string words_;
  std::vector<uint32_t> tag_numbers_;
  SimpleGraphBuffer current_;
};

/// The run of just these graphs.
PackedRun pack(std::span<const Graph> graphs, bool directed, Interrupt& interrupt);

}  // namespace graphsieve
