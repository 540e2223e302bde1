#pragma once

#include <map>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "storage/database.h"
#include "storage/record.h"

namespace graphsieve {

/// One atomic change to one collection. It is the database's only writer while it lives, and
/// leaves no trace unless it commits.
class Transaction {
 public:
  /// Works on the latest state of `collection`. Throws if that has been dropped since.
  Transaction(Database& database, const CollectionInfo& collection);

  /// The collection as it will be.
  CollectionInfo& info() { return info_; }

  /// False if the store was opened again since `snapshot`. A write that failed may then have come
  /// to be there after all.
  bool follows(const Snapshot& snapshot) const { return snapshot.store_.get() == &store_; }

  /// This sees the transaction's own changes.
  std::optional<uint64_t> serial_of(const std::string& id) const;
  /// The id of the graph with this origin, as it was before the transaction.
  std::optional<std::string> id_of_origin(uint64_t origin) const;

  /// The caller also adds a segment that holds the graph under this serial.
  void add_graph(uint64_t serial, const RecordHead& head, std::string_view body);
  /// Only for a graph from before the transaction.
  void remove_graph(uint64_t serial);

  void add_segment(const SegmentBytes& bytes, uint64_t first_serial,
                   std::span<const uint32_t> deleted, uint64_t deleted_bytes);
  void remove_segment(uint64_t first_serial);

  /// For a change that will give back more room than it takes.
  void use_spare_room() { batch_.use_spare_room(); }
  void commit();

 private:
  struct Deletions {
    std::vector<uint32_t> positions;
    uint64_t bytes = 0;
  };

  Database& database_;
  std::unique_lock<std::mutex> lock_;
  Store& store_;
  Snapshot before_;
  CollectionInfo info_;
  Store::Batch batch_;
  std::unordered_map<std::string, std::optional<uint64_t>> changed_ids_;
  /// By a segment's first serial.
  std::map<uint64_t, Deletions> deletions_;
  std::vector<uint64_t> removed_segments_;
};

}  // namespace graphsieve
