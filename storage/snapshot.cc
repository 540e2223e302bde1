#include "storage/snapshot.h"

#include "graph/bytes.h"
#include "storage/keys.h"
#include "storage/record.h"

namespace graphsieve {

std::string Snapshot::read(const SegmentInfo& segment, Part part, Interrupt& interrupt) const {
  const uint64_t size = segment.part_bytes[static_cast<size_t>(part)];
  std::string bytes;
  bytes.reserve(size);
  for (uint64_t chunk = 0; chunk < chunk_count(size); ++chunk) {
    interrupt.check_now();
    const auto key = keys::chunk(info_->number, segment.number, static_cast<uint64_t>(part), chunk);
    if (const auto value = store_->get(Table::segments, key, moment_)) bytes += *value;
  }
  if (bytes.size() != size) {
    fail(ErrorCode::data_loss, "collection \"{}\" is damaged: a piece of segment {} is missing",
         info_->spec.name, segment.number);
  }
  return bytes;
}

template <typename T, typename Decode>
std::shared_ptr<const T> Snapshot::load(const SegmentInfo& segment, Part part, Interrupt& interrupt,
                                        Decode decode) const {
  const auto load_part = [&]() -> SegmentCache::Loaded {
    auto decoded = std::make_shared<const T>(decode(read(segment, part, interrupt)));
    return {decoded, decoded->memory_bytes()};
  };
  return std::static_pointer_cast<const T>(
      cache_->get(segment.number, part, std::ref(load_part), interrupt));
}

std::shared_ptr<const SegmentIds> Snapshot::ids(const SegmentInfo& segment) const {
  Interrupt never;
  return load<SegmentIds>(segment, Part::ids, never, std::identity());
}

std::shared_ptr<const KindTable> Snapshot::kinds(const SegmentInfo& segment,
                                                 Interrupt& interrupt) const {
  return load<KindTable>(segment, Part::kinds, interrupt, [&](const std::string& bytes) {
    ByteReader in(bytes);
    return KindTable::read(in, interrupt);
  });
}

std::shared_ptr<const SegmentIndex> Snapshot::index(const SegmentInfo& segment,
                                                    Interrupt& interrupt) const {
  return load<SegmentIndex>(segment, Part::index, interrupt, std::identity());
}

std::shared_ptr<const PackedGraphs> Snapshot::graphs(const SegmentInfo& segment,
                                                     Interrupt& interrupt) const {
  return load<PackedGraphs>(segment, Part::graphs, interrupt, std::identity());
}

Graph Snapshot::graph(std::string_view id) const {
  const auto serial = store_->get(Table::ids, keys::id(info_->number, id), moment_);
  if (!serial) {
    fail(ErrorCode::not_found, "no graph \"{}\" in collection \"{}\"", id, info_->spec.name);
  }
  return decode_record(record(ByteReader(*serial).varint()));
}

std::string Snapshot::record(uint64_t serial) const {
  auto record = store_->get(Table::records, keys::record(info_->number, serial), moment_);
  if (!record) {
    fail(ErrorCode::data_loss, "collection \"{}\" is damaged: record {} is missing",
         info_->spec.name, serial);
  }
  return std::move(*record);
}

void Snapshot::for_each_record(const std::function<void(std::string_view)>& visit) const {
  uint64_t found = 0;
  store_->scan(Table::records, keys::number(info_->number), moment_,
               [&](std::string_view /*key*/, std::string_view record) {
                 ++found;
                 visit(record);
               });
  uint64_t live = 0;
  for (const SegmentInfo& segment : info_->segments) live += segment.live_count();
  if (found != live) {
    fail(ErrorCode::data_loss, "collection \"{}\" is damaged: it has {} records for {} graphs",
         info_->spec.name, found, live);
  }
}

}  // namespace graphsieve
