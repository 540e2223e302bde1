#include "storage/segment.h"

#include <algorithm>

#include "graph/bytes.h"
#include "index/segment_index.h"

namespace graphsieve {

void Lines::Builder::add(std::string_view text) {
  lines_.append(text).push_back('\n');
  starts_.push_back(lines_.size());
}

void Lines::Builder::write(ByteWriter& out) const {
  out.array(starts_);
  out.array(lines_);
}

Lines::Lines(ByteReader& in) : starts_(in.array<uint64_t>()), lines_(in.array<char>().data()) {}

void SegmentIds::Builder::add(uint64_t serial, std::string_view id,
                              std::optional<std::string_view> smiles) {
  serials_.push_back(serial);
  ids_.add(id);
  if (smiles) smiles_.add(*smiles);
}

std::string SegmentIds::Builder::finish() const {
  std::string bytes;
  ByteWriter out(bytes);
  out.array(serials_);
  ids_.write(out);
  smiles_.write(out);
  return bytes;
}

SegmentIds::SegmentIds(std::string bytes)
    : bytes_(std::make_unique<const std::string>(std::move(bytes))) {
  ByteReader in(*bytes_);
  serials_ = in.array<uint64_t>();
  ids_ = Lines(in);
  smiles_ = Lines(in);
}

uint32_t SegmentIds::position_of(uint64_t serial) const {
  return static_cast<uint32_t>(std::ranges::lower_bound(serials_, serial) - serials_.begin());
}

SegmentBytes::SegmentBytes(const PackedRun& run, Interrupt& interrupt)
    : graph_count(run.graphs.size()) {
  ByteWriter kinds(part(Part::kinds));
  run.table.write(kinds);
  part(Part::index) = SegmentIndex::build(run.table, run.graphs, interrupt);
  part(Part::graphs) = run.graphs.bytes();
}

}  // namespace graphsieve
