#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "graph/packer.h"
#include "storage/catalog.h"

namespace graphsieve {

/// The id and serial of each graph of a segment, read in place. Immutable.
class SegmentIds {
 public:
  class Builder {
   public:
    /// Serials must ascend, and an id has no line feed.
    void add(uint64_t serial, std::string_view id);
    std::string finish() const;

   private:
    std::vector<uint64_t> serials_;
    std::vector<uint32_t> starts_{0};
    std::string lines_;
  };

  /// Takes what Builder::finish() gave.
  explicit SegmentIds(std::string bytes);

  /// The id and a line feed.
  std::string_view line(uint32_t position) const {
    return {lines_ + starts_[position], starts_[position + 1] - starts_[position]};
  }
  std::string_view id(uint32_t position) const {
    return line(position).substr(0, line(position).size() - 1);
  }
  uint64_t serial(uint32_t position) const { return serials_[position]; }
  /// The serial must be one of this segment's.
  uint32_t position_of(uint64_t serial) const;
  size_t memory_bytes() const { return bytes_->capacity(); }

 private:
  std::unique_ptr<const std::string> bytes_;
  std::span<const uint64_t> serials_;
  std::span<const uint32_t> starts_;
  const char* lines_ = nullptr;
};

/// A segment in its stored form, not yet written.
struct SegmentBytes {
  /// Indexes `run`. The ids are left for the caller to fill in.
  SegmentBytes(const PackedRun& run, Interrupt& interrupt);

  std::string& part(Part part) { return parts[static_cast<size_t>(part)]; }

  uint32_t graph_count;
  std::array<std::string, kPartCount> parts;
};

/// A part is stored in values of this size, so that loading it can be interrupted.
inline constexpr size_t kChunkBytes = 1 << 20;
constexpr uint64_t chunk_count(uint64_t bytes) { return (bytes + kChunkBytes - 1) / kChunkBytes; }

}  // namespace graphsieve
