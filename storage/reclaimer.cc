#include "storage/reclaimer.h"

#include <algorithm>

#include "storage/keys.h"

namespace graphsieve {
namespace {

constexpr uint64_t kWasteRatio = 8;
constexpr uint64_t kLeastWaste = 16 << 10;

bool is_too_much(uint64_t waste, uint64_t live_bytes) {
  return waste > std::max(kLeastWaste, live_bytes / kWasteRatio);
}

}  // namespace

void Reclaimer::note_drop(uint64_t collection) {
  const std::lock_guard lock(mutex_);
  drops_.push_back({collection, store_.latest_sequence()});
}

bool Reclaimer::has_drops() {
  const std::lock_guard lock(mutex_);
  return !drops_.empty();
}

// A dropped collection that no snapshot sees any more.
std::optional<uint64_t> Reclaimer::take_unseen_drop() {
  const std::lock_guard lock(mutex_);
  if (drops_.empty() || drops_.front().sequence > store_.oldest_sequence()) return std::nullopt;
  const uint64_t collection = drops_.front().collection;
  drops_.erase(drops_.begin());
  return collection;
}

bool Reclaimer::is_wasteful(Table table, uint64_t live_bytes) const {
  const uint64_t stored = store_.size_of(table).value_bytes;
  return stored > live_bytes && is_too_much(stored - live_bytes, live_bytes);
}

bool Reclaimer::has_room_to_rewrite(Table table, uint64_t live_bytes) const {
  return free_bytes(store_.path()) > std::min(live_bytes, store_.size_of(table).file_bytes);
}

bool Reclaimer::reclaim(const LiveBytes& live) {
  const auto has_waste = [&] {
    return is_wasteful(Table::records, live.records) || is_wasteful(Table::segments, live.segments);
  };
  if (!has_drops() && !has_waste() &&
      !is_too_much(store_.log_bytes(), live.records + live.segments)) {
    return true;
  }
  store_.flush();
  // However small a share of the database it was, its keys lie together and cost little to remove.
  while (const auto collection = take_unseen_drop()) {
    for (const Table table : {Table::segments, Table::records, Table::ids}) {
      store_.compact(table, keys::number(*collection), keys::number(*collection + 1));
    }
  }
  if (!has_waste()) return !has_drops();
  const uint64_t oldest = store_.oldest_sequence();
  if (held_back_by_ == oldest) return false;

  bool had_room = true;
  const auto is_due = [&](Table table, uint64_t live_bytes) {
    if (!is_wasteful(table, live_bytes)) return false;
    const bool has_room = has_room_to_rewrite(table, live_bytes);
    had_room &= has_room;
    return has_room;
  };
  if (is_due(Table::segments, live.segments)) store_.compact(Table::segments);
  if (is_due(Table::records, live.records)) {
    for (const Table table : {Table::records, Table::ids, Table::catalog}) store_.compact(table);
  }
  if (!has_waste()) return !has_drops();
  if (had_room) held_back_by_ = oldest;
  return false;
}

}  // namespace graphsieve
