#pragma once

#include <memory>
#include <span>
#include <vector>

#include "storage/database.h"

namespace graphsieve {

enum class MergeUrge {
  /// More batches are coming: merge what fills a segment, or has become a crowd.
  while_loading,
  /// Also merge the small segments of the tail, and rewrite those with many deleted graphs.
  settle,
  /// Only rewrite those, one at a time, which takes the least room.
  shrink,
};

/// Replaces neighbouring segments by one, without their deleted graphs. It changes no answer, and
/// other writes, other merges included, go on while it runs.
class Merge {
 public:
  /// Claims segments that are due and that no other merge has. Null if there are none.
  static std::unique_ptr<Merge> claim(Database& database, std::string_view collection,
                                      MergeUrge urge);
  ~Merge();
  Merge(const Merge&) = delete;
  Merge& operator=(const Merge&) = delete;

  /// If it throws, the segments stay as they were.
  void run(Interrupt& interrupt);

 private:
  Merge(Database& database, Snapshot snapshot, std::span<const SegmentInfo> segments)
      : database_(database), snapshot_(std::move(snapshot)), segments_(segments) {}

  Database& database_;
  Snapshot snapshot_;
  std::span<const SegmentInfo> segments_;
};

}  // namespace graphsieve
