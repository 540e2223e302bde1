#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "match/subgraph/count.h"

namespace graphsieve {

/// Hits of one pattern in columns, an entry for each graph, in storage order. A column that the
/// query does not call for stays empty.
struct Hits {
  uint32_t entries = 0;
  /// The first entry has more mappings of the graph that the batch before ended with.
  bool resumes_graph = false;
  /// The batch that follows may resume the last entry's graph.
  bool ends_within_graph = false;

  /// Each followed by a line feed.
  std::string ids;
  /// If empty, each entry has one mapping.
  std::vector<Count> counts;
  std::vector<uint32_t> mapping_sizes;
  std::vector<uint32_t> mappings;
  /// Each followed by a line feed.
  std::string smiles;
  std::vector<Attributes> properties;
  size_t property_bytes = 0;
  std::vector<uint64_t> serials;

  uint32_t new_graphs() const { return entries - (resumes_graph ? 1 : 0); }
  Count mapping_count() const;
  size_t bytes() const {
    return ids.size() + smiles.size() + property_bytes + counts.size() * sizeof(Count) +
           mappings.size() * sizeof(uint32_t);
  }
  /// Drops all entries but the first `kept`.
  void truncate(uint32_t kept);
};

}  // namespace graphsieve
