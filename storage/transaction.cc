#include "storage/transaction.h"

#include "graph/bytes.h"
#include "graph/hash.h"
#include "storage/keys.h"

namespace graphsieve {

Transaction::Transaction(Database& database, const CollectionInfo& collection)
    : database_(database),
      lock_(database.lock_for_writing()),
      store_(*database.state()->store),
      before_(database.latest(collection)),
      info_(before_.info()),
      batch_(store_) {}

std::optional<uint64_t> Transaction::serial_of(const std::string& id) const {
  if (const auto changed = changed_ids_.find(id); changed != changed_ids_.end()) {
    return changed->second;
  }
  const auto stored = store_.get(Table::ids, keys::id(info_.number, id));
  return stored ? std::optional(ByteReader(*stored).varint()) : std::nullopt;
}

std::optional<std::string> Transaction::id_of_origin(uint64_t origin) const {
  return store_.get(Table::ids, keys::origin(info_.number, origin));
}

void Transaction::add_graph(uint64_t serial, const RecordHead& head, std::string_view body) {
  const std::string record = encode_record(head, body);
  batch_.put(Table::records, keys::record(info_.number, serial), record);
  batch_.put(Table::ids, keys::id(info_.number, head.id), varint_bytes(serial));
  if (head.origin != 0) batch_.put(Table::ids, keys::origin(info_.number, head.origin), head.id);
  changed_ids_[head.id] = serial;
  info_.graph_count += 1;
  info_.vertex_count += head.vertex_count;
  info_.edge_count += head.edge_count;
  info_.record_bytes += record.size();
}

void Transaction::remove_graph(uint64_t serial) {
  const std::string record = before_.record(serial);
  const RecordHead head = decode_record_head(record);
  batch_.erase(Table::records, keys::record(info_.number, serial));
  batch_.erase(Table::ids, keys::id(info_.number, head.id));
  // A file that was loaded twice has its origins point at the later copies.
  if (head.origin != 0 && id_of_origin(head.origin) == head.id) {
    batch_.erase(Table::ids, keys::origin(info_.number, head.origin));
  }
  changed_ids_[head.id] = std::nullopt;
  info_.graph_count -= 1;
  info_.vertex_count -= head.vertex_count;
  info_.edge_count -= head.edge_count;
  info_.record_bytes -= record.size();

  const SegmentInfo& segment = before_.info().segments[before_.info().segment_holding(serial)];
  Deletions& deletions = deletions_[segment.first_serial];
  deletions.positions.push_back(before_.ids(segment)->position_of(serial));
  deletions.bytes += packed_bytes(head.vertex_count, head.edge_count);
}

void Transaction::add_segment(const SegmentBytes& bytes, uint64_t first_serial,
                              std::span<const uint32_t> deleted, uint64_t deleted_bytes) {
  SegmentInfo segment;
  segment.first_serial = first_serial;
  segment.graph_count = bytes.graph_count;
  segment.mark_deleted(deleted);
  segment.deleted_bytes = deleted_bytes;
  if (segment.live_count() == 0) return;
  segment.number = database_.take_number(batch_);
  for (size_t part = 0; part < kPartCount; ++part) {
    const std::string_view whole = bytes.parts[part];
    segment.part_bytes[part] = whole.size();
    segment.part_hashes[part] = stable_hash(whole, 0);
    for (uint64_t chunk = 0; chunk < chunk_count(whole.size()); ++chunk) {
      batch_.put(Table::segments, keys::chunk(info_.number, segment.number, part, chunk),
                 whole.substr(chunk * kChunkBytes, kChunkBytes));
    }
  }
  batch_.put(Table::catalog, keys::segment(info_.number, first_serial), segment.encode());
  const auto place =
      std::ranges::upper_bound(info_.segments, first_serial, {}, &SegmentInfo::first_serial);
  info_.segments.insert(place, std::move(segment));
}

void Transaction::remove_segment(uint64_t first_serial) {
  const auto segment =
      std::ranges::lower_bound(info_.segments, first_serial, {}, &SegmentInfo::first_serial);
  for (size_t part = 0; part < kPartCount; ++part) {
    for (uint64_t chunk = 0; chunk < chunk_count(segment->part_bytes[part]); ++chunk) {
      batch_.erase(Table::segments, keys::chunk(info_.number, segment->number, part, chunk));
    }
  }
  batch_.erase(Table::catalog, keys::segment(info_.number, first_serial));
  removed_segments_.push_back(segment->number);
  info_.segments.erase(segment);
}

void Transaction::commit() {
  for (const auto& [first_serial, deletions] : deletions_) {
    SegmentInfo& segment = info_.segments[info_.segment_holding(first_serial)];
    segment.mark_deleted(deletions.positions);
    segment.deleted_bytes += deletions.bytes;
    if (segment.live_count() == 0) {
      remove_segment(first_serial);
    } else {
      batch_.put(Table::catalog, keys::segment(info_.number, first_serial), segment.encode());
    }
  }
  batch_.put(Table::catalog, keys::collection(info_.number), info_.encode());
  store_.write(batch_);
  database_.publish(info_.spec.name, std::make_shared<const CollectionInfo>(info_));
  for (const uint64_t segment : removed_segments_) database_.cache_.forget(segment);
}

}  // namespace graphsieve
