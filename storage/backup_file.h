#pragma once

// A backup holds the collections' records and nothing that can be derived from them. It is a stored
// format (docs/storage-format.md).

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "storage/catalog.h"

namespace graphsieve {

struct BackupCollection {
  CollectionSpec spec;
  /// See CollectionInfo.
  uint64_t next_position = 0;
};

/// Writes a backup in pieces of about a megabyte at most.
class BackupWriter {
 public:
  using Sink = std::function<void(std::string_view bytes)>;
  explicit BackupWriter(Sink sink);

  void add_collection(const BackupCollection& collection);
  /// To the collection added last.
  void add_record(std::string_view record);
  /// Call last. Without it, the backup reads as cut short.
  void finish();

 private:
  void add_entry(char kind, std::string_view value);
  void append(std::string_view bytes);
  void write_pending();
  void write_block(std::string_view packed);

  Sink sink_;
  uint32_t checksum_;
  std::string pending_;
};

/// Reads a backup from any bytes at all. It throws at the first fault, and says where that is.
/// Records come out as they are, to be checked by graph_of_record(). Only when next_collection()
/// returns nothing is the backup known to be whole.
class BackupReader {
 public:
  /// Gives the next bytes, however many. False at the end.
  using Source = std::function<bool(std::string& bytes)>;
  /// Told of a record's size before it is read. It may throw.
  using SizeCheck = std::function<void(uint64_t bytes)>;
  explicit BackupReader(Source source, SizeCheck check_size = {});

  /// Call once next_record() has returned nothing.
  std::optional<BackupCollection> next_collection();
  std::optional<std::string> next_record();

 private:
  void read_first_line();
  bool has_input();
  std::string take_input(size_t size);
  bool has_contents();
  std::string take_contents(size_t size);
  /// The value's size, if the next entry is of this kind.
  std::optional<uint32_t> begin_entry(char kind);
  [[noreturn]] void fail_as_damaged(std::string_view cause) const;

  Source source_;
  SizeCheck check_size_;
  std::string input_;
  size_t input_position_ = 0;
  /// In the file.
  uint64_t offset_ = 0;
  uint64_t block_offset_ = 0;
  uint32_t checksum_ = 0;
  std::string contents_;
  size_t contents_position_ = 0;
  bool has_ended_ = false;
};

}  // namespace graphsieve
