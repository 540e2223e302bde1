#pragma once

#include <cstdint>
#include <memory>

#include "match/subgraph/bitset_program.h"
#include "match/subgraph/collector.h"

namespace graphsieve {

/// Backtracking over a small graph in which each step's candidates are a few ANDs of bit masks.
/// It prepares next to nothing for a graph, so it suits the many easy ones. Its arguments must
/// outlive it.
class BitsetSearch {
 public:
  BitsetSearch(const MatchTask& task, const Plan& plan, BitsetProgram program, Interrupt& interrupt)
      : task_(task), plan_(plan), program_(std::move(program)), interrupt_(interrupt) {}

  /// Returns false, with no mapping in the tally, if `patience` nodes did not bring the end and
  /// none has gone to the sink.
  bool search(const SmallGraph& graph, uint64_t patience, Collector& collector, Tally& tally);

 private:
  template <size_t Words>
  class Run;

  const MatchTask& task_;
  const Plan& plan_;
  BitsetProgram program_;
  Interrupt& interrupt_;
  std::unique_ptr<uint64_t[]> rows_;  // NOLINT(modernize-avoid-c-arrays): left uninitialised
  size_t row_words_ = 0;
};

}  // namespace graphsieve
