#pragma once

#include <cstdint>
#include <memory>
#include <mutex>

#include "graph/compiled_pattern.h"
#include "graph/packer.h"
#include "server/hit_recorder.h"
#include "server/stopwatch.h"

namespace graphsieve {

/// What the index has left of the latest segment for one pattern, so that not every slice of that
/// segment asks it again. Safe to call from many threads.
class SharedCandidates {
 public:
  /// Two threads may both `filter`; that is safer than one waiting, seated, for the other.
  template <typename Filter>
  std::shared_ptr<const Candidates> of(const SegmentInfo& segment, Filter filter) {
    if (const std::lock_guard lock(mutex_); segment_ == &segment) return found_;
    auto found = std::make_shared<const Candidates>(filter());
    const std::lock_guard lock(mutex_);
    segment_ = &segment;
    return found_ = found;
  }
  void clear() {
    const std::lock_guard lock(mutex_);
    segment_ = nullptr;
    found_.reset();
  }

 private:
  std::mutex mutex_;
  const SegmentInfo* segment_ = nullptr;
  std::shared_ptr<const Candidates> found_;
};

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
  SharedCandidates& shared;
  /// Null on one thread.
  Crew* crew;

  void find(const PatternShape& pattern) const;
  /// Finds the graphs that occur inside the one graph of `host`.
  void find_contained(const PackedRun& host) const;
};

}  // namespace graphsieve
