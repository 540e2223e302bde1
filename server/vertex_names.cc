#include "server/vertex_names.h"

namespace graphsieve {
namespace {

// The last graph stays, however large.
constexpr size_t kMostBytes = 32 << 20;
constexpr size_t kBytesPerGraph = 64;

}  // namespace

const std::vector<std::string>& VertexNameCache::of(uint64_t serial) {
  if (const auto known = names_.find(serial); known != names_.end()) return known->second;
  if (bytes_ > kMostBytes) {
    names_.clear();
    bytes_ = 0;
  }
  std::vector<std::string> names = target_.vertex_names(serial);
  bytes_ += kBytesPerGraph;
  for (const std::string& name : names) bytes_ += sizeof(std::string) + name.size();
  return names_[serial] = std::move(names);
}

}  // namespace graphsieve
