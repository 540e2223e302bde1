#include "server/rpc/record_batches.h"

#include "proto/convert/graph_messages.h"
#include "server/rpc/requests.h"

namespace graphsieve {
namespace {

// A graph is returned by way of one message, which cannot have twice this.
constexpr uint64_t kMostGraphBytes = uint64_t{1} << 30;
constexpr size_t kLongestNotice = 400;

}  // namespace

std::vector<v1::Record> RecordAssembler::take(v1::IngestRequest& request, size_t most_records) {
  std::vector<v1::Record> records;
  records.reserve(request.records_size());
  uint64_t vertices = 0;
  const uint64_t most_vertices = most_vertices_together(limits_);
  for (v1::Record& record : *request.mutable_records()) {
    const bool continues = record.continues();
    if (continues || unfinished_) unfinished_bytes_ += record.ByteSizeLong();
    if (exceeds(unfinished_bytes_, limits_.graph_bytes)) {
      refuse("the pieces of one graph have over {} bytes, the server's --max-graph-bytes",
             limits_.graph_bytes);
    }
    if (unfinished_bytes_ > kMostGraphBytes) {
      refuse("the pieces of one graph have over {} bytes", kMostGraphBytes);
    }
    if (unfinished_) {
      unfinished_->MergeFrom(record);
    } else {
      unfinished_ = std::move(record);
    }
    if (continues) continue;
    // A graph that is too large by itself is rejected by itself.
    const uint64_t size = vertex_count_of(unfinished_->graph());
    if (size <= kMostVertices && !exceeds(size, limits_.graph_vertices)) vertices += size;
    records.push_back(std::move(*unfinished_));
    unfinished_.reset();
    unfinished_bytes_ = 0;
  }
  if (records.size() > most_records || vertices > most_vertices) {
    refuse("a batch has {} records and {} vertices; the limits are {} and {}", records.size(),
           vertices, most_records, most_vertices);
  }
  return records;
}

void fill_batch(std::vector<v1::Record>& records, const CollectionSpec& spec, const Limits& limits,
                LoadBatch& batch, Interrupt& interrupt) {
  for (v1::Record& waiting : records) {
    const v1::Record record = std::move(waiting);
    try {
      if (!record.unreadable().empty()) refuse("{}", record.unreadable());
      if (!record.has_graph()) refuse("the record has no graph");
      const Graph graph = graph_from(record.graph(), spec, limits);
      interrupt.tick(work_of_reading(graph));
      batch.add(graph, record.line());
    } catch (const Error& error) {
      batch.add_rejected(record.graph().id(), error.what(), record.line());
    }
  }
}

v1::IngestResponse acknowledgement_of(const BatchOutcome& outcome, bool stopped) {
  v1::IngestResponse response;
  response.set_stored(outcome.stored);
  response.set_replaced(outcome.replaced);
  response.set_skipped(outcome.skipped);
  response.set_rejected(outcome.rejected);
  response.set_vertices(outcome.vertices);
  response.set_edges(outcome.edges);
  response.set_stopped(stopped);
  for (const Notice& notice : outcome.notices) {
    v1::RecordNotice& message = *response.add_notices();
    message.set_position(notice.position);
    message.set_line(notice.line);
    message.set_kind(static_cast<v1::RecordNotice::Kind>(notice.kind));
    message.set_id(notice.id);
    message.set_message(shortened(notice.message, kLongestNotice));
  }
  return response;
}

}  // namespace graphsieve
