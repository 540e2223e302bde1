#include "match/common/incumbent.h"

#include <algorithm>

namespace graphsieve {
namespace {

constexpr uint64_t kNodesBetweenLooks = 1024;

}  // namespace

CommonSubgraph Incumbent::best() const {
  const std::lock_guard lock(mutex_);
  return best_;
}

Incumbent::State Incumbent::state() const {
  const std::lock_guard lock(mutex_);
  return {best_.size, best_.upper_bound, std::max(floor_, best_.size + 1), nodes_};
}

void Incumbent::adopt(CommonSubgraph found) {
  const std::lock_guard lock(mutex_);
  best_ = std::move(found);
}

void Incumbent::raise_floor(uint32_t floor) {
  const std::lock_guard lock(mutex_);
  floor_ = std::max(floor_, floor);
}

void Incumbent::lower_ceiling(uint32_t ceiling) {
  const std::lock_guard lock(mutex_);
  best_.upper_bound = std::min(best_.upper_bound, std::max(ceiling, best_.size));
}

Lane::Lane(Incumbent& incumbent, const Limits& limits, Interrupt& interrupt)
    : incumbent_(incumbent),
      interrupt_(interrupt),
      limits_(limits),
      shared_depth_(limits.is_shared ? std::tuple_size_v<Incumbent::Path> : 0) {
  look();
}

Lane::~Lane() {
  const std::lock_guard lock(incumbent_.mutex_);
  incumbent_.nodes_ += nodes_;
}

// The caller holds the mutex.
void Lane::update_need() {
  const uint32_t to_win = incumbent_.best_.size + (path_ < incumbent_.best_path_ ? 0 : 1);
  need_ = std::max({to_win, incumbent_.floor_, limits_.goal});
  if (need_ > incumbent_.best_.upper_bound || has_run_out()) need_ = kUnreachable;
}

void Lane::look() {
  next_look_ = std::min(nodes_ + kNodesBetweenLooks, limits_.nodes);
  const std::lock_guard lock(incumbent_.mutex_);
  update_need();
}

bool Lane::claim(uint32_t depth, uint32_t branch) {
  path_[depth] = static_cast<uint16_t>(branch + 1);
  std::fill(path_.begin() + depth + 1, path_.end(), 0);
  if (depth + 1 < shared_depth_) return true;
  const std::lock_guard lock(incumbent_.mutex_);
  if (path_ <= incumbent_.last_claimed_) return false;
  incumbent_.last_claimed_ = path_;
  update_need();
  return true;
}

void Lane::offer(uint32_t size, std::span<const VertexPair> pairs,
                 std::span<const uint32_t> edges) {
  const std::lock_guard lock(incumbent_.mutex_);
  CommonSubgraph& best = incumbent_.best_;
  if (size > best.size || (size == best.size && path_ < incumbent_.best_path_)) {
    best.size = size;
    best.pairs.assign(pairs.begin(), pairs.end());
    best.edges.assign(edges.begin(), edges.end());
    incumbent_.best_path_ = path_;
  }
  update_need();
}

}  // namespace graphsieve
