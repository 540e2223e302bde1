#pragma once

#include <vector>

#include "storage/load.h"
#include "storage/merge.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {

inline Graph named(std::string id, std::string_view sketch = "a-b") {
  Graph graph = graph_of(sketch);
  graph.id = std::move(id);
  return graph;
}

inline BatchOutcome commit(Load& load, const std::vector<Graph>& graphs) {
  Interrupt never;
  LoadBatch batch(load.spec().directed, never);
  for (const Graph& graph : graphs) batch.add(graph, 0);
  batch.seal();
  return load.commit(batch);
}

/// Loads the graphs into collection "c" as one file of one batch.
inline BatchOutcome load(Database& database, const std::vector<Graph>& graphs,
                         LoadOptions options = {}) {
  Load file(database, "c", std::move(options));
  return commit(file, graphs);
}

inline void merge_all(Database& database, std::string_view collection,
                      MergeUrge urge = MergeUrge::settle) {
  Interrupt never;
  while (const auto merge = Merge::claim(database, collection, urge)) merge->run(never);
}

/// As the segments have them, in storage order.
inline std::vector<std::string> ids_in(const Snapshot& snapshot) {
  std::vector<std::string> ids;
  for (const SegmentInfo& segment : snapshot.info().segments) {
    const auto stored = snapshot.ids(segment);
    for (const uint32_t position : segment.live_positions()) ids.emplace_back(stored->id(position));
  }
  return ids;
}

}  // namespace graphsieve::testing
