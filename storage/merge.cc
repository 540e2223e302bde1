#include "storage/merge.h"

#include "storage/transaction.h"

namespace graphsieve {
namespace {

using Segments = std::span<const SegmentInfo>;

// Keeps a segment a small share of any cache, and the time to load it short.
constexpr uint64_t kSegmentBytes = 32 << 20;
constexpr size_t kCrowd = 64;
// A segment joins those after it once it is at most this many times their size. Each graph is thus
// rewritten a logarithmic number of times, and the tail has a logarithmic number of segments.
constexpr uint64_t kSizeRatio = 4;

uint64_t live_bytes(const SegmentInfo& segment) {
  const uint64_t bytes = segment.part_bytes[static_cast<size_t>(Part::graphs)] +
                         segment.part_bytes[static_cast<size_t>(Part::kinds)];
  return bytes * segment.live_count() / segment.graph_count;
}

// Over a quarter of it is deleted.
bool is_sparse(const SegmentInfo& segment) {
  return 4 * segment.deleted_count > segment.graph_count ||
         4 * segment.deleted_bytes > segment.part_bytes[static_cast<size_t>(Part::graphs)];
}

// What to merge of neighbours that are each less than half full.
Segments due_among(Segments open, uint32_t most_graphs, MergeUrge urge) {
  uint64_t graphs = 0;
  uint64_t bytes = 0;
  for (size_t i = 0; i < open.size(); ++i) {
    graphs += open[i].live_count();
    bytes += live_bytes(open[i]);
    if (graphs > most_graphs || bytes > kSegmentBytes) return open.first(i);
    if (graphs == most_graphs) return open.first(i + 1);
  }
  if (urge == MergeUrge::while_loading && open.size() < kCrowd) return {};
  for (; open.size() > 1; open = open.subspan(1)) {
    bytes -= live_bytes(open[0]);
    if (live_bytes(open[0]) <= kSizeRatio * bytes) return open;
  }
  return {};
}

Segments due(Segments all, const std::set<uint64_t>& claimed, uint32_t most_graphs,
             MergeUrge urge) {
  const auto is_open = [&](const SegmentInfo& segment) {
    return !claimed.contains(segment.number) && 2 * segment.live_count() < most_graphs &&
           2 * live_bytes(segment) < kSegmentBytes;
  };
  for (auto begin = all.begin(); urge != MergeUrge::shrink && begin != all.end();) {
    const auto end = std::find_if_not(begin, all.end(), is_open);
    if (const Segments run = due_among({begin, end}, most_graphs, urge); !run.empty()) return run;
    begin = std::find_if(end, all.end(), is_open);
  }
  if (urge == MergeUrge::while_loading) return {};
  for (const SegmentInfo& segment : all) {
    if (!claimed.contains(segment.number) && is_sparse(segment)) return {&segment, 1};
  }
  return {};
}

}  // namespace

std::unique_ptr<Merge> Merge::claim(Database& database, std::string_view collection,
                                    MergeUrge urge) {
  const std::lock_guard lock(database.merging_mutex_);
  Snapshot snapshot = database.snapshot(collection);
  const Segments segments =
      due(snapshot.info().segments, database.merging_, database.options().segment_graphs, urge);
  if (segments.empty()) return nullptr;
  for (const SegmentInfo& segment : segments) database.merging_.insert(segment.number);
  return std::unique_ptr<Merge>(new Merge(database, std::move(snapshot), segments));
}

Merge::~Merge() {
  const std::lock_guard lock(database_.merging_mutex_);
  for (const SegmentInfo& segment : segments_) database_.merging_.erase(segment.number);
}

void Merge::run(Interrupt& interrupt) {
  Packer packer(snapshot_.info().spec.directed, interrupt);
  SegmentIds::Builder merged_ids;
  for (const SegmentInfo& segment : segments_) {
    const std::vector<uint32_t> positions = segment.live_positions();
    packer.add(*snapshot_.kinds(segment, interrupt), *snapshot_.graphs(segment, interrupt),
               positions);
    const auto ids = snapshot_.ids(segment);
    const Lines& smiles = ids->smiles();
    for (const uint32_t position : positions) {
      merged_ids.add(ids->serial(position), ids->id(position),
                     smiles.empty() ? std::nullopt : std::optional(smiles.text(position)));
    }
  }
  SegmentBytes merged(packer.finish(), interrupt);
  merged.part(Part::ids) = merged_ids.finish();

  // Graphs may have been deleted meanwhile, and a segment with the last of its graphs.
  Transaction transaction(database_, snapshot_.info());
  if (!transaction.follows(snapshot_)) return;
  if (segments_.size() == 1 && is_sparse(segments_[0])) transaction.use_spare_room();
  std::vector<uint32_t> deleted;
  uint64_t deleted_bytes = 0;
  uint32_t merged_position = 0;
  for (const SegmentInfo& then : segments_) {
    const auto& latest = transaction.info().segments;
    const auto now = std::ranges::find(latest, then.number, &SegmentInfo::number);
    for (const uint32_t position : then.live_positions()) {
      if (now == latest.end() || now->is_deleted(position)) deleted.push_back(merged_position);
      ++merged_position;
    }
    if (now == latest.end()) {
      deleted_bytes += live_bytes(then);
    } else {
      deleted_bytes += now->deleted_bytes - then.deleted_bytes;
      transaction.remove_segment(then.first_serial);
    }
  }
  transaction.add_segment(merged, segments_.front().first_serial, deleted, deleted_bytes);
  transaction.commit();
}

}  // namespace graphsieve
