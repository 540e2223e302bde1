#pragma once

#include <memory>
#include <string_view>

#include "graph/graph.h"
#include "index/segment_index.h"
#include "storage/catalog.h"
#include "storage/segment.h"
#include "storage/segment_cache.h"
#include "storage/store.h"

namespace graphsieve {

/// One collection at one moment, whatever is written later. Safe to call from many threads.
/// It must not outlive its Database.
class Snapshot {
 public:
  Snapshot(std::shared_ptr<const Store> store, SegmentCache& cache, Store::Moment moment,
           std::shared_ptr<const CollectionInfo> info)
      : store_(std::move(store)),
        cache_(&cache),
        moment_(std::move(moment)),
        info_(std::move(info)) {}

  const CollectionInfo& info() const { return *info_; }

  /// The parts of one of info()'s segments, loaded on demand. Loading ids never pauses, as a writer
  /// may be waiting for them.
  std::shared_ptr<const SegmentIds> ids(const SegmentInfo& segment) const;
  std::shared_ptr<const KindTable> kinds(const SegmentInfo& segment, Interrupt& interrupt) const;
  std::shared_ptr<const SegmentIndex> index(const SegmentInfo& segment, Interrupt& interrupt) const;
  std::shared_ptr<const PackedGraphs> graphs(const SegmentInfo& segment,
                                             Interrupt& interrupt) const;

  /// The graph as it was given. Throws if there is none with this id.
  Graph graph(std::string_view id) const;
  /// The stored record (see record.h) of a graph that is not deleted.
  std::string record(uint64_t serial) const;
  /// Visits the stored record of every graph, in storage order. Throws, at the latest after the
  /// last, if any is missing.
  void for_each_record(const std::function<void(std::string_view)>& visit) const;

 private:
  friend class Check;
  friend class Transaction;

  std::string read(const SegmentInfo& segment, Part part, Interrupt& interrupt) const;
  template <typename T, typename Decode>
  std::shared_ptr<const T> load(const SegmentInfo& segment, Part part, Interrupt& interrupt,
                                Decode decode) const;

  std::shared_ptr<const Store> store_;
  SegmentCache* cache_;
  Store::Moment moment_;
  std::shared_ptr<const CollectionInfo> info_;
};

}  // namespace graphsieve
