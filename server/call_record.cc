#include "server/call_record.h"

#include <vector>

#include "graph/error.h"
#include "server/log.h"

namespace graphsieve {

void log_call(const CallRecord& record) {
  const LogLevel level = record.is_our_fault ? LogLevel::error
                         : record.is_slow    ? LogLevel::warning
                                             : LogLevel::info;
  if (!is_logged(level)) return;
  std::vector<LogField> fields{
      {"status", std::string(record.status)}, {"ms", 1000 * record.seconds}, {"peer", record.peer}};
  if (record.is_slow) fields.push_back({"slow", true});
  if (record.queued_seconds >= 0.001) fields.push_back({"queued_ms", 1000 * record.queued_seconds});
  if (!record.collection.empty()) {
    fields.push_back({"collection", shortened(record.collection, 128)});
  }
  if (record.patterns != 0) fields.push_back({"patterns", record.patterns});
  if (record.deadlines != 0) fields.push_back({"deadlines", record.deadlines});
  if (record.patterns != 0 || record.graphs != 0) fields.push_back({"graphs", record.graphs});
  if (!record.error.empty()) fields.push_back({"error", record.error});
  write_log(level, record.method, fields);
}

}  // namespace graphsieve
