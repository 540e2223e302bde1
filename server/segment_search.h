#pragma once

#include <cstdint>

#include "graph/compiled_pattern.h"
#include "graph/packer.h"
#include "server/hit_recorder.h"
#include "server/stopwatch.h"

namespace graphsieve {

/// Takes one pattern through some positions of one segment: compile, filter, match, record.
struct SegmentSearch {
  const MatchQuery& query;
  const SearchTarget& target;
  const SegmentInfo& segment;
  uint32_t begin;
  uint32_t end;
  HitRecorder& recorder;
  /// Running; it is paused while the segment loads.
  Stopwatch& search_time;
  Interrupt& interrupt;
  Explainer& explainer;

  void find(const PatternShape& pattern) const;
  /// Finds the graphs that occur inside the one graph of `host`.
  void find_contained(const PackedRun& host) const;
};

}  // namespace graphsieve
