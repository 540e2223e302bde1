#include "graph/kind_table.h"

#include <utility>

#include "graph/bytes.h"

namespace graphsieve {

KindTable::KindTable(std::vector<Tag> tags, Kinds kinds, Interrupt& interrupt)
    : tags_(std::move(tags)), kinds_(std::move(kinds)), tag_index_(tags_, interrupt) {}

KindTable KindTable::read(ByteReader& in, Interrupt& interrupt) {
  std::vector<Tag> tags(in.count());
  for (Tag& tag : tags) {
    interrupt.tick(4);
    tag = Tag::from_bytes(in.text());
  }
  Kinds kinds;
  kinds.vertices.resize(in.count());
  for (VertexKind& kind : kinds.vertices) {
    interrupt.tick();
    kind.tag = in.varint32();
    kind.loops = in.varint32() - 1;
    kind.count = in.varint();
  }
  kinds.edges.resize(in.count());
  for (EdgeKind& kind : kinds.edges) {
    interrupt.tick();
    kind.reverse = in.varint32();
    kind.count = in.varint();
    kind.first_strand = static_cast<uint32_t>(kinds.strands.size());
    kind.strand_count = static_cast<uint32_t>(in.count());
    for (uint32_t i = 0; i < kind.strand_count; ++i) {
      kinds.strands.push_back({in.varint32(), static_cast<Direction>(in.varint())});
    }
  }
  return {std::move(tags), std::move(kinds), interrupt};
}

void KindTable::write(ByteWriter& out) const {
  out.varint(tags_.size());
  for (const Tag& tag : tags_) out.text(tag.bytes());
  out.varint(kinds_.vertices.size());
  for (const VertexKind& kind : kinds_.vertices) {
    out.varint(kind.tag);
    out.varint(kind.loops + 1);  // kNone becomes 0
    out.varint(kind.count);
  }
  out.varint(kinds_.edges.size());
  for (uint32_t kind = 0; kind < kinds_.edges.size(); ++kind) {
    out.varint(kinds_.edges[kind].reverse);
    out.varint(kinds_.edges[kind].count);
    out.varint(kinds_.edges[kind].strand_count);
    for (const Strand& strand : kinds_.bundle(kind)) {
      out.varint(strand.tag);
      out.varint(static_cast<uint64_t>(strand.direction));
    }
  }
}

size_t KindTable::memory_bytes() const {
  // The index's figure includes the tags' text.
  return tags_.size() * sizeof(Tag) + kinds_.vertices.size() * sizeof(VertexKind) +
         kinds_.edges.size() * sizeof(EdgeKind) + kinds_.strands.size() * sizeof(Strand) +
         tag_index_.memory_bytes();
}

}  // namespace graphsieve
