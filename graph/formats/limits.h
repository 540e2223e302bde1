#pragma once

// What keeps a small file from taking much memory or time. docs/formats.md lists these for users.

#include <cstddef>
#include <cstdint>

namespace graphsieve {

/// Compressed data may unpack more than kTightestPacking-fold for only so many bytes on end.
inline constexpr size_t kTightestPacking = 200;
inline constexpr size_t kMostTightlyPackedBytes = 32 << 20;

inline constexpr size_t kLongestLine = 64 << 20;
/// One string of GraphML, GML or JSON, and one SD record.
inline constexpr size_t kLongestValue = 16 << 20;
inline constexpr size_t kLongestKey = 1024;
/// The cells of a row, and the attributes of a vertex, an edge or a graph.
inline constexpr size_t kMostFields = 1 << 16;
inline constexpr size_t kDeepestNesting = 200;
inline constexpr size_t kMostTitleLines = 5;

/// The vertices that a header may claim beyond two for each edge that follows.
inline constexpr uint64_t kMostUnlistedVertices = 1 << 22;
/// In a line of neighbours.
inline constexpr size_t kMostNeighbours = 1 << 22;
/// In graph6 and its kin, where one bit makes an edge.
inline constexpr size_t kMostPackedEdges = 1 << 24;

}  // namespace graphsieve
