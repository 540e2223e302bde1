#pragma once

#include <deque>
#include <exception>

#include "client/cli/graph_file.h"
#include "graphsieve/v1/graph_service.pb.h"

namespace graphsieve {

/// Turns a file's records into ingest requests of bounded size.
class RecordBatcher {
 public:
  /// The file must have begun, and must outlive the batcher.
  explicit RecordBatcher(GraphFile& file) : file_(file) {}

  /// False at the end. If the file breaks off, the records before the fault are given first.
  bool fill(v1::IngestRequest& request);

 private:
  bool read_record();

  GraphFile& file_;
  FileRecord record_;
  /// One record, or the pieces of a large one.
  std::deque<v1::Record> waiting_;
  std::exception_ptr fault_;
};

}  // namespace graphsieve
