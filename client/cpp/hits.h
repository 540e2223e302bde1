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
    visit(static_cast<const Hit&>(hit));
  }
}

}  // namespace graphsieve
