#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "server/search_target.h"

namespace graphsieve {

/// Looks up the vertex names of hits. Names are in a graph's record, which is slow to read beside a
/// search, so it keeps them for the later batches and patterns of its call. One thread uses it.
class VertexNameCache {
 public:
  /// `target` must outlive it.
  explicit VertexNameCache(const SearchTarget& target) : target_(target) {}

  /// By position; empty if the graph has none. Valid until the next call.
  const std::vector<std::string>& of(uint64_t serial);

 private:
  const SearchTarget& target_;
  std::unordered_map<uint64_t, std::vector<std::string>> names_;
  size_t bytes_ = 0;
};

}  // namespace graphsieve
