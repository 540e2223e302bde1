#pragma once

#include <optional>
#include <vector>

#include "graphsieve/v1/graph_service.pb.h"
#include "server/limits.h"
#include "storage/load.h"

namespace graphsieve {

/// Joins the pieces of graphs across the requests of an ingest stream.
class RecordAssembler {
 public:
  explicit RecordAssembler(const Limits& limits) : limits_(limits) {}

  /// Moves out of `request` the records that it ends. Refuses a batch beyond the limits.
  std::vector<v1::Record> take(v1::IngestRequest& request, size_t most_records);
  /// A graph still lacks its last piece.
  bool is_within_graph() const { return unfinished_.has_value(); }

 private:
  const Limits& limits_;
  std::optional<v1::Record> unfinished_;
  size_t unfinished_bytes_ = 0;
};

/// Adds each record to the batch, as a graph or as a rejection, and frees it.
void fill_batch(std::vector<v1::Record>& records, const CollectionSpec& spec, const Limits& limits,
                LoadBatch& batch, Interrupt& interrupt);

v1::IngestResponse acknowledgement_of(const BatchOutcome& outcome, bool stopped);

}  // namespace graphsieve
