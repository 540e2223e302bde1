#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "graph/bit_matrix.h"

namespace graphsieve {

/// Stored: these numbers never change.
enum class Content : uint8_t { graphs = 0, molecules = 1 };

/// What a collection is. It never changes.
struct CollectionSpec {
  std::string name;
  Content content = Content::graphs;
  bool directed = false;
};

/// The pieces of a segment, which are stored and loaded apart. Stored: these numbers never change.
enum class Part : uint8_t { ids = 0, kinds = 1, index = 2, graphs = 3 };
inline constexpr size_t kPartCount = 4;

/// A segment is an immutable run of graphs. Only which of them are deleted changes.
struct SegmentInfo {
  /// Unique in the database.
  uint64_t number = 0;
  /// A graph's serial gives its storage order. None in this segment is lower, and the next
  /// segment's is higher than all of them.
  uint64_t first_serial = 0;
  /// Deleted graphs included.
  uint32_t graph_count = 0;
  std::array<uint64_t, kPartCount> part_bytes{};
  /// The stable_hash() of each part, by which a check knows that it is safe to read in place.
  std::array<uint64_t, kPartCount> part_hashes{};
  /// About how much of Part::graphs is deleted. One large graph can outweigh many small ones.
  uint64_t deleted_bytes = 0;
  uint32_t deleted_count = 0;
  /// A bit for each position; null while none is deleted.
  std::shared_ptr<const std::vector<uint64_t>> deleted;

  uint32_t live_count() const { return graph_count - deleted_count; }
  bool is_deleted(uint32_t position) const { return deleted && has_bit(*deleted, position); }
  std::vector<uint32_t> live_positions() const;
  /// Copies made earlier do not change.
  void mark_deleted(std::span<const uint32_t> positions);

  std::string encode() const;
  static SegmentInfo decode(std::string_view bytes);
};

struct CollectionInfo {
  CollectionSpec spec;
  /// Unique in the database, so that a name used again shares nothing with what it named before.
  uint64_t number = 0;
  uint64_t graph_count = 0;
  uint64_t vertex_count = 0;
  uint64_t edge_count = 0;
  /// The size of all its records.
  uint64_t record_bytes = 0;
  uint64_t next_serial = 0;
  /// Where the next file's graphs without a name start counting.
  uint64_t next_position = 0;
  /// False spares a search the reading of records: no graph has ever had names for its vertices.
  bool may_name_vertices = false;
  /// In storage order. Stored apart from the rest.
  std::vector<SegmentInfo> segments;

  /// Where in `segments` the graph with this serial is.
  size_t segment_holding(uint64_t serial) const;

  std::string encode() const;
  static CollectionInfo decode(std::string_view bytes);
};

}  // namespace graphsieve
