#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "storage/snapshot.h"

namespace graphsieve {

/// The graphs that a query searches, as segments: a collection's, or one made of graphs that came
/// with the query. Safe to call from many threads.
class SearchTarget {
 public:
  explicit SearchTarget(Snapshot snapshot) : snapshot_(std::move(snapshot)) {}
  /// A graph without an id goes by its position.
  SearchTarget(const CollectionSpec& spec, std::vector<Graph> graphs, Interrupt& interrupt);

  const CollectionInfo& info() const { return snapshot_ ? snapshot_->info() : loose_->info; }

  std::shared_ptr<const SegmentIds> ids(const SegmentInfo& segment) const;
  std::shared_ptr<const KindTable> kinds(const SegmentInfo& segment, Interrupt& interrupt) const;
  std::shared_ptr<const PackedGraphs> graphs(const SegmentInfo& segment,
                                             Interrupt& interrupt) const;
  /// Null for graphs that came with the query.
  std::shared_ptr<const SegmentIndex> index(const SegmentInfo& segment, Interrupt& interrupt) const;
  /// The id, properties and source of a graph.
  Graph details(uint64_t serial) const;
  /// By position; empty if the graph has none.
  std::vector<std::string> vertex_names(uint64_t serial) const;

 private:
  struct Loose {
    CollectionInfo info;
    PackedRun run;
    SegmentIds ids;
    std::vector<Graph> details;
    std::vector<std::vector<std::string>> vertex_names;
  };

  std::optional<Snapshot> snapshot_;
  std::shared_ptr<const Loose> loose_;
};

}  // namespace graphsieve
