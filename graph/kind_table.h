#pragma once

#include <vector>

#include "graph/kinds.h"
#include "graph/tag.h"
#include "graph/tag_index.h"

namespace graphsieve {

/// The kinds of a run of graphs with the tags behind them: all that compiling a pattern needs.
/// Immutable, so safe to share among threads.
class KindTable {
 public:
  KindTable(std::vector<Tag> tags, Kinds kinds, Interrupt& interrupt);
  static KindTable read(ByteReader& in, Interrupt& interrupt);
  void write(ByteWriter& out) const;

  const std::vector<Tag>& tags() const { return tags_; }
  const Kinds& kinds() const { return kinds_; }
  const TagIndex& tag_index() const { return tag_index_; }
  size_t memory_bytes() const;

 private:
  std::vector<Tag> tags_;
  Kinds kinds_;
  TagIndex tag_index_;
};

}  // namespace graphsieve
