#include "client/cli/record_batcher.h"

#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

// Sixteen batches fill a segment exactly.
constexpr int kBatchRecords = 4096;
constexpr size_t kBatchBytes = 2 << 20;

}  // namespace

bool RecordBatcher::read_record() {
  try {
    if (fault_ || !file_.next(record_)) return false;
  } catch (const std::exception&) {
    fault_ = std::current_exception();
    return false;
  }
  v1::Graph graph;
  to_message(record_.graph, graph);
  record_.graph = {};
  split_into_pieces(std::move(graph), [&](v1::Graph& piece, bool continues) {
    v1::Record& message = waiting_.emplace_back();
    *message.mutable_graph() = std::move(piece);
    message.set_continues(continues);
    message.set_line(record_.line);
    message.set_unreadable(record_.problem);
  });
  return true;
}

bool RecordBatcher::fill(v1::IngestRequest& request) {
  size_t bytes = 0;
  while (request.records_size() < kBatchRecords && bytes < kBatchBytes &&
         (!waiting_.empty() || read_record())) {
    bytes += waiting_.front().ByteSizeLong();
    *request.add_records() = std::move(waiting_.front());
    waiting_.pop_front();
  }
  if (request.records_size() == 0 && fault_) std::rethrow_exception(fault_);
  return request.records_size() != 0;
}

}  // namespace graphsieve
