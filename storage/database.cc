#include "storage/database.h"

#include <algorithm>
#include <unordered_set>

#include "graph/bytes.h"
#include "storage/keys.h"
#include "storage/transaction.h"

namespace graphsieve {
namespace {

constexpr size_t kLongestName = 128;
constexpr size_t kNamesInMessage = 20;

void check_name(const std::string& name) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c >= 0x80 || c == '_' || c == '-' || c == '.';
  };
  if (name.empty() || name.size() > kLongestName || !std::ranges::all_of(name, is_plain) ||
      name[0] == '-' || name[0] == '.') {
    refuse(
        "\"{}\" cannot name a collection: use 1 to {} letters, digits, '_', '-' and '.', "
        "with no '-' or '.' first",
        name, kLongestName);
  }
}

}  // namespace

Database::Database(const std::filesystem::path& path, const DatabaseOptions& options)
    : options_(options), store_(path, options.access), cache_(options.cache_bytes) {
  if (const auto next = store_.get(Table::catalog, keys::next_number())) {
    next_number_ = ByteReader(*next).varint();
  }
  auto state = std::make_shared<State>(State{store_.now(), {}});
  store_.scan(Table::catalog, keys::collections(), {}, [&](auto, std::string_view value) {
    auto info = std::make_shared<CollectionInfo>(CollectionInfo::decode(value));
    store_.scan(Table::catalog, keys::segments(info->number), {},
                [&](auto, std::string_view bytes) {
                  info->segments.push_back(SegmentInfo::decode(bytes));
                });
    state->collections.emplace(info->spec.name, info);
  });
  state_ = std::move(state);
}

std::shared_ptr<const Database::State> Database::state() const {
  const std::lock_guard lock(state_mutex_);
  return state_;
}

Snapshot Database::snapshot(std::string_view collection) const {
  const auto now = state();
  const auto found = now->collections.find(collection);
  if (found != now->collections.end()) return {store_, cache_, now->moment, found->second};

  std::string names;
  size_t listed = 0;
  for (const auto& entry : now->collections) {
    if (listed++ == kNamesInMessage) {
      names += ", ...";
      break;
    }
    names += (names.empty() ? ": " : ", ") + entry.first;
  }
  fail(ErrorCode::not_found, "no collection \"{}\" in {} (it has{})", collection,
       store_.path().string(), names.empty() ? " none" : names);
}

std::vector<Snapshot> Database::collections() const {
  const auto now = state();
  std::vector<Snapshot> all;
  for (const auto& entry : now->collections) {
    all.emplace_back(store_, cache_, now->moment, entry.second);
  }
  return all;
}

DatabaseStatistics Database::statistics() const {
  const SegmentCache::Counts cache = cache_.counts();
  return {cache.held_bytes, options_.cache_bytes, cache.hits,           cache.misses,
          cache.evictions,  store_.disk_bytes(),  store_.takes_writes()};
}

void Database::publish(const std::string& name, std::shared_ptr<const CollectionInfo> info) {
  auto next = std::make_shared<State>(State{store_.now(), state()->collections});
  if (info) {
    next->collections[name] = std::move(info);
  } else {
    next->collections.erase(name);
  }
  const std::lock_guard lock(state_mutex_);
  state_ = std::move(next);
}

uint64_t Database::take_number(Store::Batch& batch) {
  batch.put(Table::catalog, keys::next_number(), varint_bytes(next_number_ + 1));
  return next_number_++;
}

void Database::create(const CollectionSpec& spec) {
  check_name(spec.name);
  const std::lock_guard lock(write_mutex_);
  if (state()->collections.contains(spec.name)) {
    fail(ErrorCode::already_exists, "collection \"{}\" exists already", spec.name);
  }
  Store::Batch batch(store_);
  auto info = std::make_shared<CollectionInfo>();
  info->spec = spec;
  info->number = take_number(batch);
  batch.put(Table::catalog, keys::collection(info->number), info->encode());
  store_.write(batch);
  publish(spec.name, std::move(info));
}

void Database::drop(std::string_view collection) {
  const std::lock_guard lock(write_mutex_);
  const Snapshot last = snapshot(collection);
  const uint64_t number = last.info().number;
  Store::Batch batch(store_);
  batch.erase(Table::catalog, keys::collection(number));
  batch.erase_range(Table::catalog, keys::segments(number), keys::segments(number + 1));
  for (const Table table : {Table::ids, Table::records, Table::segments}) {
    batch.erase_range(table, keys::number(number), keys::number(number + 1));
  }
  store_.write(batch);
  publish(last.info().spec.name, nullptr);
  for (const SegmentInfo& segment : last.info().segments) cache_.forget(segment.number);
}

std::vector<std::string> Database::remove(std::string_view collection,
                                          std::span<const std::string> ids) {
  Transaction transaction(*this, snapshot(collection).info());
  std::vector<std::string> missing;
  std::unordered_set<std::string_view> seen;
  for (const std::string& id : ids) {
    if (!seen.insert(id).second) continue;
    if (const auto serial = transaction.serial_of(id)) {
      transaction.remove_graph(*serial);
    } else {
      missing.push_back(id);
    }
  }
  transaction.commit();
  return missing;
}

}  // namespace graphsieve
