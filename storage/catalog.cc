#include "storage/catalog.h"

#include <algorithm>
#include <roaring/roaring.hh>

#include "graph/bytes.h"

namespace graphsieve {

std::vector<uint32_t> SegmentInfo::live_positions() const {
  std::vector<uint32_t> positions;
  positions.reserve(live_count());
  for (uint32_t position = 0; position < graph_count; ++position) {
    if (!is_deleted(position)) positions.push_back(position);
  }
  return positions;
}

void SegmentInfo::mark_deleted(std::span<const uint32_t> positions) {
  if (positions.empty()) return;
  auto bits = deleted ? *deleted : std::vector<uint64_t>(words_for(graph_count));
  for (const uint32_t position : positions) set_bit(bits, position);
  deleted_count = static_cast<uint32_t>(count_bits(bits));
  deleted = std::make_shared<const std::vector<uint64_t>>(std::move(bits));
}

std::string SegmentInfo::encode() const {
  std::string bytes;
  ByteWriter out(bytes);
  out.varint(number);
  out.varint(first_serial);
  out.varint(graph_count);
  for (const uint64_t size : part_bytes) out.varint(size);
  out.fixed(part_hashes);
  out.varint(deleted_bytes);
  Roaring positions;
  if (deleted) for_each_bit(*deleted, [&](uint32_t position) { positions.add(position); });
  positions.runOptimize();
  std::string portable(positions.getSizeInBytes(), '\0');
  positions.write(portable.data());
  out.text(portable);
  return bytes;
}

SegmentInfo SegmentInfo::decode(std::string_view bytes) {
  ByteReader in(bytes);
  SegmentInfo segment;
  segment.number = in.varint();
  segment.first_serial = in.varint();
  segment.graph_count = in.varint32();
  for (uint64_t& size : segment.part_bytes) size = in.varint();
  segment.part_hashes = in.fixed<decltype(part_hashes)>();
  segment.deleted_bytes = in.varint();
  const std::string_view portable = in.text();
  const Roaring deleted = Roaring::readSafe(portable.data(), portable.size());
  if (deleted.maximum() >= segment.graph_count) {
    fail(ErrorCode::data_loss, "stored data is damaged: segment {} has too few graphs",
         segment.number);
  }
  std::vector<uint32_t> positions(deleted.cardinality());
  deleted.toUint32Array(positions.data());
  segment.mark_deleted(positions);
  return segment;
}

size_t CollectionInfo::segment_holding(uint64_t serial) const {
  return std::ranges::upper_bound(segments, serial, {}, &SegmentInfo::first_serial) -
         segments.begin() - 1;
}

std::string CollectionInfo::encode() const {
  std::string bytes;
  ByteWriter out(bytes);
  out.text(spec.name);
  out.varint(static_cast<uint64_t>(spec.content));
  out.varint(spec.directed ? 1 : 0);
  for (const uint64_t value :
       {number, graph_count, vertex_count, edge_count, record_bytes, next_serial, next_position}) {
    out.varint(value);
  }
  out.varint(may_name_vertices ? 1 : 0);
  return bytes;
}

CollectionInfo CollectionInfo::decode(std::string_view bytes) {
  ByteReader in(bytes);
  CollectionInfo info;
  info.spec.name = in.text();
  info.spec.content = static_cast<Content>(in.varint());
  info.spec.directed = in.varint() != 0;
  for (uint64_t* value : {&info.number, &info.graph_count, &info.vertex_count, &info.edge_count,
                          &info.record_bytes, &info.next_serial, &info.next_position}) {
    *value = in.varint();
  }
  info.may_name_vertices = in.varint() != 0;
  return info;
}

}  // namespace graphsieve
