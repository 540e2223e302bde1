#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/packer.h"
#include "storage/catalog.h"

namespace graphsieve {

/// A line of text for each graph of a segment, read in place.
class Lines {
 public:
  class Builder {
   public:
    /// `text` has no line feed.
    void add(std::string_view text);
    void write(ByteWriter& out) const;

   private:
    std::vector<uint64_t> starts_{0};
    std::string lines_;
  };

  Lines() = default;
  explicit Lines(ByteReader& in);

  bool empty() const { return starts_.size() <= 1; }
  /// With its line feed.
  std::string_view line(uint32_t position) const {
    return {lines_ + starts_[position], starts_[position + 1] - starts_[position]};
  }
  std::string_view text(uint32_t position) const {
    return line(position).substr(0, line(position).size() - 1);
  }

 private:
  std::span<const uint64_t> starts_;
  const char* lines_ = nullptr;
};

/// What a hit shows of each graph of a segment, and its serial, read in place. Immutable.
class SegmentIds {
 public:
  class Builder {
   public:
    /// Serials must ascend. Either every graph is a molecule, with its SMILES, or none is.
    void add(uint64_t serial, std::string_view id, std::optional<std::string_view> smiles);
    std::string finish() const;

   private:
    std::vector<uint64_t> serials_;
    Lines::Builder ids_;
    Lines::Builder smiles_;
  };

  /// Takes what Builder::finish() gave.
  explicit SegmentIds(std::string bytes);

  size_t size() const { return serials_.size(); }
  /// The id and a line feed.
  std::string_view line(uint32_t position) const { return ids_.line(position); }
  std::string_view id(uint32_t position) const { return ids_.text(position); }
  /// Empty unless the graphs are molecules.
  const Lines& smiles() const { return smiles_; }
  uint64_t serial(uint32_t position) const { return serials_[position]; }
  /// The serial must be one of this segment's.
  uint32_t position_of(uint64_t serial) const;
  size_t memory_bytes() const { return bytes_->capacity(); }

 private:
  std::unique_ptr<const std::string> bytes_;
  std::span<const uint64_t> serials_;
  Lines ids_;
  Lines smiles_;
};

/// The SMILES of a molecule; nothing for any other graph.
inline std::optional<std::string_view> smiles_of(const Graph& graph) {
  if (graph.source.format == SourceText::Format::none) return std::nullopt;
  return graph.source.as_smiles();
}

/// A segment in its stored form, not yet written.
struct SegmentBytes {
  /// Indexes `run`. The ids are left for the caller to fill in.
  SegmentBytes(const PackedRun& run, Interrupt& interrupt);

  std::string& part(Part part) { return parts[static_cast<size_t>(part)]; }

  uint32_t graph_count;
  std::array<std::string, kPartCount> parts;
};

/// About what a graph takes up in Part::graphs.
constexpr uint64_t packed_bytes(uint64_t vertices, uint64_t edges) {
  return vertices <= SmallGraph::kMaxVertices ? 3 * vertices + 4 * edges
                                              : 8 * vertices + 16 * edges;
}

/// A part is stored in values of this size, so that loading it can be interrupted.
inline constexpr size_t kChunkBytes = 1 << 20;
constexpr uint64_t chunk_count(uint64_t bytes) { return (bytes + kChunkBytes - 1) / kChunkBytes; }

}  // namespace graphsieve
