#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

#include "graphsieve/v1/match.pb.h"

namespace graphsieve {

/// One entry of a HitBatch. It points into the batch.
struct Hit {
  /// In the batch, from 0.
  int entry = 0;
  std::string_view graph_id;
  /// Empty unless it was asked for.
  std::string_view smiles;
  /// 0 under REPORT_GRAPHS.
  uint64_t count = 0;
  /// The true count exceeds 64 bits.
  bool overflowed = false;
  /// `count` mappings end to end, or none under REPORT_GRAPHS and REPORT_COUNT.
  std::span<const uint32_t> images;
  /// Null unless they were asked for and the graph has them.
  const v1::VertexNames* names = nullptr;

  /// The graph's own name for a vertex that takes part in a mapping. Empty if it has none.
  std::string_view name_of(uint32_t vertex) const {
    if (names == nullptr) return {};
    const auto& vertices = names->vertices();
    const auto found = std::lower_bound(vertices.begin(), vertices.end(), vertex);
    if (found == vertices.end() || *found != vertex) return {};
    return names->names(static_cast<int>(found - vertices.begin()));
  }

  std::span<const uint32_t> mapping(uint64_t number) const {
    return images.subspan(number * (images.size() / count), images.size() / count);
  }
};

/// Calls `visit(const Hit&)` for each entry in turn.
template <typename Visit>
void for_each_hit(const v1::HitBatch& batch, Visit&& visit) {
  const std::string_view ids = batch.graph_ids();
  const uint32_t* images = batch.mappings().data();
  auto overflowed = batch.overflowed_entries().begin();
  std::string_view smiles = batch.smiles();
  Hit hit;
  for (size_t start = 0; start < ids.size(); ++hit.entry) {
    size_t end = start;
    while (end < ids.size() && ids[end] != '\n') ++end;
    hit.graph_id = ids.substr(start, end - start);
    start = end + 1;
    if (!smiles.empty()) {
      hit.smiles = smiles.substr(0, smiles.find('\n'));
      smiles.remove_prefix(std::min(hit.smiles.size() + 1, smiles.size()));
    }
    if (hit.entry < batch.counts_size()) hit.count = batch.counts(hit.entry);
    hit.overflowed = overflowed != batch.overflowed_entries().end() &&
                     *overflowed == static_cast<uint32_t>(hit.entry);
    if (hit.overflowed) ++overflowed;
    if (hit.entry < batch.mapping_sizes_size()) {
      hit.images = {images, hit.count * batch.mapping_sizes(hit.entry)};
      images += hit.images.size();
    }
    if (hit.entry < batch.vertex_names_size()) {
      const v1::VertexNames& names = batch.vertex_names(hit.entry);
      hit.names = names.names_size() != 0 ? &names : nullptr;
    }
    visit(static_cast<const Hit&>(hit));
  }
}

}  // namespace graphsieve
