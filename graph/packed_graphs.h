#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "graph/kinds.h"
#include "graph/simple_graph.h"

namespace graphsieve {

/// The dense layout of a graph with few vertices and 16-bit kinds: about 7 bytes an atom.
struct SmallGraph {
  static constexpr uint32_t kMaxVertices = 255;
  static constexpr uint32_t kMaxKind = UINT16_MAX;
  /// This many bytes may be read past the end of any array here.
  static constexpr size_t kReadableSlack = 64;

  /// Two adjacent vertices, and the kind of the arc from the lower to the higher.
  struct Pair {
    uint8_t lower;
    uint8_t higher;
    uint16_t kind;
  };

  /// In ascending order.
  std::span<const Pair> pairs;
  std::span<const uint16_t> vertex_kinds;
  std::span<const uint8_t> degrees;
};

/// One simple graph, read in place from its stored bytes.
class PackedGraph {
 public:
  explicit PackedGraph(const uint32_t* words) : words_(words) {}

  bool is_small() const { return words_[0] != kLargeMark; }
  uint32_t vertex_count() const { return is_small() ? words_[0] & UINT16_MAX : words_[1]; }
  /// The number of adjacent pairs.
  uint32_t pair_count() const { return is_small() ? words_[0] >> 16 : words_[2] / 2; }

  /// Only if is_small().
  SmallGraph small() const {
    const uint32_t vertices = words_[0] & UINT16_MAX;
    const uint32_t pairs = words_[0] >> 16;
    const auto* kinds = reinterpret_cast<const uint16_t*>(words_ + 1 + pairs);
    return {{reinterpret_cast<const SmallGraph::Pair*>(words_ + 1), pairs},
            {kinds, vertices},
            {reinterpret_cast<const uint8_t*>(kinds + vertices), vertices}};
  }

  /// The adjacency arrays: in place for a large graph, unpacked into `scratch` for a small one.
  SimpleGraph simple(const Kinds& kinds, SimpleGraphBuffer& scratch) const;

  /// Asks the processor to fetch a typical small graph ahead of its use.
  void prefetch() const {
    for (size_t line = 0; line < 4; ++line) __builtin_prefetch(words_ + 16 * line);
  }

  /// Appends `graph` in whichever layout fits.
  static void write(const SimpleGraph& graph, std::string& out);

 private:
  static constexpr uint32_t kLargeMark = UINT32_MAX;
  const uint32_t* words_;
};

/// A run of simple graphs in one block of memory, which is also their stored form.
/// Immutable, so safe to share among threads.
class PackedGraphs {
 public:
  /// Takes what bytes() gave.
  explicit PackedGraphs(std::string bytes);
  /// `words` is PackedGraph::write()'s output; graph i begins at its 32-bit word `starts[i]`.
  PackedGraphs(std::span<const uint64_t> starts, std::string words);

  uint32_t size() const { return static_cast<uint32_t>(starts_.size()); }
  PackedGraph operator[](uint32_t position) const {
    return PackedGraph(words_ + starts_[position]);
  }
  const std::string& bytes() const { return *bytes_; }
  size_t memory_bytes() const { return bytes_->capacity(); }

 private:
  std::unique_ptr<const std::string> bytes_;
  std::span<const uint64_t> starts_;
  const uint32_t* words_;
};

}  // namespace graphsieve
