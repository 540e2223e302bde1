#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "storage/files.h"

namespace graphsieve {

/// How many writes have been acknowledged, kept in a file beside RocksDB's. RocksDB takes a log or
/// manifest that is damaged, cut short or missing for one that a crash ended, and silently opens an
/// earlier state. This tells the two apart. It may lag behind the data, but is never ahead.
class WriteCount {
 public:
  static constexpr const char* kFileName = "WRITES";

  /// Nothing if the file is missing or holds no count.
  static std::optional<uint64_t> read(const std::filesystem::path& data);

  /// Creates the file if need be.
  explicit WriteCount(const std::filesystem::path& data);
  /// Returns once the count is on the disk.
  void record(uint64_t writes) const;

 private:
  OpenFile file_;
};

}  // namespace graphsieve
