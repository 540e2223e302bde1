#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "graph/kind_table.h"

namespace graphsieve {

/// The coarse view of kinds that features are made of: labels and directions, without attributes
/// or loops. Classes are few, so that a small tree fits a 64-bit key whole. Past their number, rare
/// labels share a class, which weakens the filter and never makes it wrong.
struct Classes {
  static constexpr uint32_t kVertexBits = 8;
  static constexpr uint32_t kEdgeBits = 5;
  static constexpr uint32_t kVertexClasses = 1U << kVertexBits;
  static constexpr uint32_t kEdgeClasses = 1U << kEdgeBits;

  /// By kind. The commonest label has the lowest class.
  std::vector<uint8_t> of_vertex;
  std::vector<uint8_t> of_edge;
  /// By edge class: the class as seen from the other end.
  std::array<uint8_t, kEdgeClasses> reverse{};

  static Classes assign(const KindTable& table, Interrupt& interrupt);
  static Classes read(ByteReader& in);
  void write(ByteWriter& out) const;
};

}  // namespace graphsieve
