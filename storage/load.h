#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "storage/database.h"
#include "storage/record.h"

class Roaring64Map;

namespace graphsieve {

class Transaction;

enum class OnExisting { reject, replace, skip };

struct LoadOptions {
  OnExisting on_existing = OnExisting::reject;
  /// Goes before every id.
  std::string id_prefix;
  /// The file's name. It helps to recognise graphs without a name when they come again.
  std::string source;
  /// Store nothing from the first rejected record on.
  bool strict = false;
};

/// Something to tell the user about one record.
struct Notice {
  /// The first two are rejections.
  enum class Kind { invalid = 1, exists = 2, warning = 3 };

  /// In the file, from 0.
  uint64_t position = 0;
  /// As given to the batch.
  uint64_t line = 0;
  Kind kind = Kind::warning;
  std::string id;
  std::string message;
};

struct BatchOutcome {
  /// Graphs stored, the replacing ones included.
  uint64_t stored = 0;
  uint64_t replaced = 0;
  uint64_t skipped = 0;
  uint64_t rejected = 0;
  uint64_t vertices = 0;
  uint64_t edges = 0;
  std::vector<Notice> notices;
};

/// Consecutive records of a file, packed and indexed. This is the costly part of loading, and
/// batches can be prepared side by side. A batch has at most DatabaseOptions::segment_graphs
/// graphs.
class LoadBatch {
 public:
  LoadBatch(bool directed, Interrupt& interrupt)
      : interrupt_(interrupt), packer_(std::in_place, directed, interrupt) {}

  /// The id must have passed check_id(). Only a graph that was stored before has an `origin`.
  void add(const Graph& graph, uint64_t line, uint64_t origin = 0);
  /// A record that could not be read.
  void add_rejected(std::string id, std::string cause, uint64_t line);
  /// Call once, last. The interrupt is not used after this.
  void seal();

 private:
  friend class Load;
  struct Entry {
    RecordHead head;
    std::string body;
    std::optional<std::string> rejection;
    uint64_t line;
    std::optional<std::string> smiles;
  };

  Interrupt& interrupt_;
  std::optional<Packer> packer_;
  std::vector<Entry> entries_;
  bool names_vertices_ = false;
  std::optional<SegmentBytes> segment_;
};

/// Stores the batches of one file, in order, and gives its graphs their ids. One thread at a time.
class Load {
 public:
  /// Throws if there is no such collection.
  Load(Database& database, std::string_view collection, LoadOptions options);
  ~Load();

  const CollectionSpec& spec() const { return collection_.spec; }
  /// Stores a sealed batch atomically.
  BatchOutcome commit(LoadBatch& batch);
  /// Sets where the next file's graphs without a name start counting.
  void set_next_position(uint64_t position);
  /// A strict load has met a rejected record and takes no more.
  bool has_stopped() const { return has_stopped_; }

 private:
  bool place(Transaction& transaction, LoadBatch::Entry& entry, BatchOutcome& outcome);
  std::optional<uint64_t> name_unnamed(const Transaction& transaction, LoadBatch::Entry& entry);
  std::optional<uint64_t> name_named(const Transaction& transaction, LoadBatch::Entry& entry,
                                     BatchOutcome& outcome);
  void reject(const LoadBatch::Entry& entry, Notice::Kind kind, std::string cause,
              BatchOutcome& outcome);

  Database& database_;
  CollectionInfo collection_;
  LoadOptions options_;
  /// Of the record in hand.
  uint64_t position_ = 0;
  /// What a graph without a name adds to its position to get its number.
  uint64_t first_number_;
  /// The serials whose ids this file has used, which tells a repeat from an id stored earlier.
  std::unique_ptr<Roaring64Map> claimed_;
  bool has_stopped_ = false;
};

}  // namespace graphsieve
