#pragma once

#include <functional>

#include "server/match_query.h"

namespace graphsieve {

/// What a stretch of work on one pattern has found.
struct Findings {
  Hits hits;
  uint64_t candidates = 0;
  uint64_t nodes = 0;
  /// The limit on mappings ended the search of some graph.
  bool limited = false;
  Figures figures;
};

/// Raises each of `highest` to its value in `more`.
void keep_highest(Figures& highest, const Figures& more);

/// Turns what matchers find in a segment, graph after graph, into batches of bounded size.
class HitRecorder final : public MappingSink {
 public:
  HitRecorder(const MatchQuery& query, const SearchTarget& target,
              std::function<void(Findings)> emit)
      : query_(query),
        target_(target),
        emit_(std::move(emit)),
        streams_mappings_(query.report == Report::first || query.report == Report::all) {}

  void begin_segment(std::shared_ptr<const SegmentIds> ids) { ids_ = std::move(ids); }

  /// Records a graph that is known to be a hit, under Report::graphs.
  void add_hit(uint32_t position) {
    ++findings_.candidates;
    position_ = position;
    add_entry();
    ++graphs_;
    flush_if_full();
  }

  /// Searches a graph, and records also what an interrupted search has found.
  void search(uint32_t position, Matcher& matcher, PackedGraph graph);

  void add_figures(const Matcher& matcher) { keep_highest(findings_.figures, matcher.figures()); }

  /// Whether it has as many graphs as the query wants.
  bool is_sated() const { return query_.limit != 0 && graphs_ >= query_.limit; }
  /// Emits the hits so far, if there are any.
  void flush();
  /// What has not been emitted.
  Findings take_rest() { return std::move(findings_); }

 private:
  static constexpr size_t kBatchBytes = 128 << 10;

  void take(Mapping mapping) override;
  void end_graph(const Tally& tally);
  void add_entry() {
    ++findings_.hits.entries;
    if (!query_.lists_hits) return;
    findings_.hits.ids.append(ids_->line(position_));
    if (query_.with_smiles) findings_.hits.smiles.append(ids_->smiles().line(position_));
    if (!query_.with_properties.empty()) add_properties();
  }
  void add_properties();
  void flush_if_full() {
    if (findings_.hits.bytes() >= kBatchBytes) flush();
  }

  const MatchQuery& query_;
  const SearchTarget& target_;
  std::function<void(Findings)> emit_;
  bool streams_mappings_;
  std::shared_ptr<const SegmentIds> ids_;
  Findings findings_;
  uint64_t graphs_ = 0;
  uint32_t position_ = 0;
  /// The graph in hand has mappings in some batch; in the batch in hand.
  bool has_mappings_ = false;
  bool has_entry_ = false;
};

}  // namespace graphsieve
