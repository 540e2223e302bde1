#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

#include "client/cli/graph_file.h"
#include "graphsieve/v1/collection_service.pb.h"
#include "graphsieve/v1/graph_service.pb.h"

namespace graphsieve {

/// Tells the user how the load of one file is going, and how it went.
class IngestReport {
 public:
  using Clock = std::chrono::steady_clock;

  /// The file and the collection must outlive it.
  IngestReport(const GraphFile& file, const v1::Collection& collection, Clock::time_point start)
      : file_(file), collection_(collection), start_(start) {}
  ~IngestReport();

  /// For the thread that reads the file.
  void note_reading() { bytes_read_ = file_.input().stored_bytes_read(); }
  /// For the thread that hears from the server.
  void add(const v1::IngestResponse& response);
  /// After both are done.
  void conclude() const;

  uint64_t records() const { return total_.stored() + total_.skipped() + total_.rejected(); }
  bool has_rejections() const { return total_.rejected() != 0; }

 private:
  void tell_notice(const v1::RecordNotice& notice);
  double seconds() const;

  const GraphFile& file_;
  const v1::Collection& collection_;
  const Clock::time_point start_;
  std::atomic<uint64_t> bytes_read_ = 0;
  v1::IngestResponse total_;
  uint64_t warnings_ = 0;
  uint64_t existing_ = 0;
};

}  // namespace graphsieve
