#pragma once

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
  Hit hit;
  for (size_t start = 0; start < ids.size(); ++hit.entry) {
    size_t end = start;
    while (end < ids.size() && ids[end] != '\n') ++end;
    hit.graph_id = ids.substr(start, end - start);
    start = end + 1;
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
