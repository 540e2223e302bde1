#include "storage/database.h"

#include <algorithm>
#include <chrono>
#include <numeric>
#include <unordered_set>

#include "graph/bytes.h"
#include "graph/formats/encoding.h"
#include "storage/keys.h"
#include "storage/merge.h"
#include "storage/reclaimer.h"
#include "storage/transaction.h"

namespace graphsieve {
namespace {

constexpr size_t kLongestName = 128;
constexpr size_t kNamesInMessage = 20;

// The housekeeper waits for a round without a write, but not for ever, and rests after work.
constexpr auto kRound = std::chrono::milliseconds(500);
constexpr int kMostBusyRounds = 120;
constexpr int kRestRatio = 10;

void check_name(const std::string& name) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c >= 0x80 || c == '_' || c == '-' || c == '.';
  };
  if (name.empty() || name.size() > kLongestName || !std::ranges::all_of(name, is_plain) ||
      name[0] == '-' || name[0] == '.' || !is_utf8(name)) {
    refuse(
        "\"{}\" cannot name a collection: use 1 to {} letters, digits, '_', '-' and '.', "
        "with no '-' or '.' first",
        mended_utf8(name), kLongestName);
  }
}

}  // namespace

Database::Database(const std::filesystem::path& path, const DatabaseOptions& options)
    : Database(path, options, std::make_shared<std::atomic<uint64_t>>(1)) {}

Database::Database(const std::filesystem::path& path, const DatabaseOptions& options,
                   Counter next_number)
    : options_(options),
      folder_(path, options.access),
      cache_(options.cache_bytes),
      next_number_(std::move(next_number)),
      state_(std::make_shared<State>()) {
  if (options.access == Access::read) {
    adopt(Store::open_for_reading(folder_));
  } else if (options.access != Access::restore) {
    adopt(Store::open_for_writing(folder_));
    housekeeper_ = std::thread([this] { keep_house(); });
  } else if (!folder_.is_new()) {
    try {
      adopt(Store::open_for_reading(folder_));
    } catch (const Error& error) {
      if (error.code() != ErrorCode::data_loss) throw;
    }
  }
}

Database::~Database() {
  if (!housekeeper_.joinable()) return;
  {
    const std::lock_guard lock(closing_mutex_);
    is_closing_ = true;
  }
  closing_.notify_all();
  if (!options_.reclaims_on_closing) state()->store->stop_compacting();
  housekeeper_.join();
  try {
    // Spares the next opening the replay of the log.
    state()->store->flush();
    if (options_.reclaims_on_closing) reclaim();
  } catch (const std::exception&) {
    // The log still has everything, and the next opening tries again.
  }
}

void Database::keep_house() {
  using Clock = std::chrono::steady_clock;
  std::weak_ptr<const State> seen;
  bool is_tidy = false;
  int busy_rounds = 0;
  Clock::duration rest = kRound;
  std::unique_lock lock(closing_mutex_);
  while (!closing_.wait_for(lock, rest, [&] { return is_closing_.load(); })) {
    lock.unlock();
    const auto start = Clock::now();
    bool is_busy = false;
    if (const auto now = state(); now != seen.lock()) {
      seen = now;
      is_busy = true;
    }
    is_tidy &= !is_busy;
    try {
      if (state()->store->wants_reopening()) lock_for_writing();
      if (!is_tidy && (!is_busy || ++busy_rounds > kMostBusyRounds)) {
        busy_rounds = 0;
        is_tidy = reclaim();
      }
    } catch (const std::exception&) {
      // Tried again next round. The next write reports a failure that stands.
    }
    rest = std::max<Clock::duration>(kRound, kRestRatio * (Clock::now() - start));
    lock.lock();
  }
}

// Whoever deletes graphs merges too, so this finds only what a crash or a full disk has left.
bool Database::shrink_segments() {
  Interrupt interrupt([this] {
    if (is_closing_ && !options_.reclaims_on_closing) throw Interrupted{};
  });
  try {
    std::vector<std::string> names;
    for (const Snapshot& collection : collections()) names.push_back(collection.info().spec.name);
    for (const std::string& name : names) {
      while (const auto merge = Merge::claim(*this, name, MergeUrge::shrink)) merge->run(interrupt);
    }
    return true;
  } catch (const Interrupted&) {
    return false;
  } catch (const Error& error) {
    return error.code() == ErrorCode::data_loss;
  }
}

bool Database::reclaim() {
  const bool are_shrunk = shrink_segments();
  const auto now = state();
  LiveBytes live;
  for (const auto& entry : now->collections) {
    live.records += entry.second->record_bytes;
    for (const SegmentInfo& segment : entry.second->segments) {
      live.segments =
          std::accumulate(segment.part_bytes.begin(), segment.part_bytes.end(), live.segments);
    }
  }
  return now->reclaimer->reclaim(live) && are_shrunk;
}

void Database::adopt(const std::shared_ptr<Store>& store) {
  auto next =
      std::make_shared<State>(State{store, std::make_shared<Reclaimer>(*store), store->now(), {}});
  if (const auto stored = store->get(Table::catalog, keys::next_number())) {
    const uint64_t least = ByteReader(*stored).varint();
    for (uint64_t known = *next_number_;
         known < least && !next_number_->compare_exchange_weak(known, least);) {
    }
  }
  std::unordered_set<uint64_t> kept;
  store->scan(Table::catalog, keys::collections(), {}, [&](auto, std::string_view value) {
    auto info = std::make_shared<CollectionInfo>(CollectionInfo::decode(value));
    store->scan(Table::catalog, keys::segments(info->number), {},
                [&](auto, std::string_view bytes) {
                  kept.insert(info->segments.emplace_back(SegmentInfo::decode(bytes)).number);
                });
    next->collections.emplace(info->spec.name, info);
  });
  const auto before = state();
  set_state(std::move(next));
  for (const auto& entry : before->collections) {
    for (const SegmentInfo& segment : entry.second->segments) {
      if (!kept.contains(segment.number)) cache_.forget(segment.number);
    }
  }
}

std::shared_ptr<const Database::State> Database::state() const {
  const std::lock_guard lock(state_mutex_);
  return state_;
}

// By a swap, so that the old state, and perhaps its store, ends outside the lock.
void Database::set_state(std::shared_ptr<const State> state) {
  const std::lock_guard lock(state_mutex_);
  state_.swap(state);
}

void Database::check_is_writer() const {
  if (options_.access == Access::read) {
    fail(ErrorCode::failed_precondition, "{} is open read-only", path().string());
  }
}

std::unique_lock<std::mutex> Database::lock_for_writing() {
  check_is_writer();
  if (options_.access == Access::restore) {
    fail(ErrorCode::failed_precondition, "{} is open only to be restored", path().string());
  }
  std::unique_lock lock(write_mutex_);
  if (is_being_rebuilt_) {
    fail(ErrorCode::failed_precondition,
         "the index of {} is being rebuilt; searches go on, and writes resume after that",
         path().string());
  }
  if (const auto store = state()->store; store->wants_reopening()) {
    store->check_may_recover();
    store->retire();
    adopt(Store::open_for_writing(folder_, store.get()));
    state()->store->check_not_failed();
  }
  return lock;
}

Snapshot Database::snapshot(std::string_view collection) const {
  const auto now = state();
  const auto found = now->collections.find(collection);
  if (found != now->collections.end()) return {now->store, cache_, now->moment, found->second};

  std::string names;
  size_t listed = 0;
  for (const auto& entry : now->collections) {
    if (listed++ == kNamesInMessage) {
      names += ", ...";
      break;
    }
    names += (names.empty() ? ": " : ", ") + entry.first;
  }
  fail(ErrorCode::not_found, "no collection \"{}\" in {} (it has{})", collection, path().string(),
       names.empty() ? " none" : names);
}

Snapshot Database::latest(const CollectionInfo& collection) const {
  if (replaced_.contains(collection.number)) {
    fail(ErrorCode::failed_precondition,
         "the database was restored, or its index rebuilt, while \"{}\" was being written to; "
         "start again (ingest goes on where it was with --skip-existing)",
         collection.spec.name);
  }
  Snapshot now = snapshot(collection.spec.name);
  if (now.info().number != collection.number) {
    fail(ErrorCode::not_found, "collection \"{}\" was dropped meanwhile", collection.spec.name);
  }
  return now;
}

std::vector<Snapshot> Database::collections() const {
  const auto now = state();
  std::vector<Snapshot> all;
  for (const auto& entry : now->collections) {
    all.emplace_back(now->store, cache_, now->moment, entry.second);
  }
  return all;
}

DatabaseStatistics Database::statistics() const {
  const SegmentCache::Counts cache = cache_.counts();
  const auto store = state()->store;
  return {cache.held_bytes,
          options_.cache_bytes,
          cache.hits,
          cache.misses,
          cache.evictions,
          bytes_in_folder(folder_.data_path()),
          store && store->takes_writes()};
}

void Database::publish(const std::string& name, std::shared_ptr<const CollectionInfo> info) {
  auto next = std::make_shared<State>(*state());
  next->moment = next->store->now();
  if (info) {
    next->collections[name] = std::move(info);
  } else {
    next->collections.erase(name);
  }
  set_state(std::move(next));
}

uint64_t Database::take_number(Store::Batch& batch) {
  const uint64_t number = (*next_number_)++;
  batch.put(Table::catalog, keys::next_number(), varint_bytes(number + 1));
  return number;
}

void Database::create(const CollectionSpec& spec) {
  check_name(spec.name);
  const auto lock = lock_for_writing();
  Store& store = *state()->store;
  if (state()->collections.contains(spec.name)) {
    fail(ErrorCode::already_exists, "collection \"{}\" exists already", spec.name);
  }
  Store::Batch batch(store);
  auto info = std::make_shared<CollectionInfo>();
  info->spec = spec;
  info->number = take_number(batch);
  batch.put(Table::catalog, keys::collection(info->number), info->encode());
  store.write(batch);
  publish(spec.name, std::move(info));
}

void Database::drop(std::string_view collection) {
  const auto lock = lock_for_writing();
  Store& store = *state()->store;
  const Snapshot last = snapshot(collection);
  const uint64_t number = last.info().number;
  Store::Batch batch(store);
  batch.erase(Table::catalog, keys::collection(number));
  batch.erase_range(Table::catalog, keys::segments(number), keys::segments(number + 1));
  for (const Table table : {Table::ids, Table::records, Table::segments}) {
    batch.erase_range(table, keys::number(number), keys::number(number + 1));
  }
  store.write(batch);
  state()->reclaimer->note_drop(number);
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
