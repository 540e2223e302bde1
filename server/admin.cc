#include "server/admin.h"

#include <deque>
#include <future>

#include "graph/error.h"
#include "graph/formats/encoding.h"
#include "proto/convert/graph_messages.h"
#include "server/ingest.h"
#include "storage/checked_record.h"
#include "storage/replacement.h"

namespace graphsieve {
namespace {

constexpr size_t kBatchRecords = 4096;
constexpr size_t kBatchBytes = 2 << 20;
// Ingest makes none larger, and a graph is returned by way of one message, which cannot be.
constexpr uint64_t kMostRecordBytes = INT32_MAX;

constexpr const char* kRestoreWayOut =
    "--db has no limits; or restore with the version that made the backup, and delete the graph";

// Where records come from, for the error that a bad one gets.
struct RecordSource {
  const char* name;
  const char* way_out;
  ErrorCode fault;
  Limits limits;
};

void check_graph_size(const RecordHead& head, const Limits& limits) {
  const auto check_one = [&](uint64_t size, const char* things, uint64_t limit, uint64_t most) {
    if (size > most) refuse("it has {} {}; the limit is {}", size, things, most);
    if (!exceeds(size, limit)) return;
    refuse("it has {0} {1}, but the server's --max-graph-{1} is {2}", size, things, limit);
  };
  check_one(head.vertex_count, "vertices", limits.graph_vertices, kMostVertices);
  check_one(head.edge_count, "edges", limits.graph_edges, kMostEdges);
}

// A record spends up to a byte more on each vertex, and on each edge, than the message that the
// limit let in.
void check_record_size(uint64_t bytes, const Limits& limits) {
  if (bytes > kMostRecordBytes) refuse("the backup has a graph of over {} bytes", kMostRecordBytes);
  const uint64_t untagged = limits.graph_vertices == 0 ? kMostVertices : limits.graph_vertices;
  if (limits.graph_bytes == 0 || bytes / 2 <= limits.graph_bytes + untagged / 2) return;
  refuse("the backup has a graph of {} bytes, but the server's --max-graph-bytes is {}", bytes,
         limits.graph_bytes);
}

// Fills a new collection with records that were stored before, under the ids they had.
class Refill {
 public:
  Refill(Database& staged, const AdminWork& work, const BackupCollection& collection,
         const RecordSource& source)
      : staged_(staged), collection_(collection), source_(source) {
    staged.create(collection.spec);
    // The collection is new, so an id can only be changed for being there twice.
    const auto acknowledge = [this](const BatchOutcome& outcome, bool /*stopped*/) {
      if (!repeat_ && !outcome.notices.empty()) repeat_ = outcome.notices.front();
    };
    ingest_.emplace(staged, work.pool, collection.spec.name, LoadOptions(),
                    Ingest::Caller{acknowledge, work.is_cancelled});
  }

  void add(std::string record) {
    bytes_ += record.size();
    records_.push_back(std::move(record));
    const size_t most = std::min<size_t>(kBatchRecords, staged_.options().segment_graphs);
    if (records_.size() == most || bytes_ >= kBatchBytes) send();
  }

  /// Returns the number of graphs.
  uint64_t finish() {
    if (!records_.empty()) send();
    ingest_->finish();
    if (repeat_)
      fail_at(repeat_->position, repeat_->id.substr(0, repeat_->id.rfind('~')),
              "an earlier graph has its id");
    Load(staged_, collection_.spec.name, {}).set_next_position(collection_.next_position);
    return sent_;
  }

 private:
  void send() {
    const auto records = std::make_shared<std::vector<std::string>>(std::exchange(records_, {}));
    const auto fill = [this, records, first = sent_](LoadBatch& batch, Interrupt& interrupt) {
      for (size_t i = 0; i < records->size(); ++i) {
        add_to(batch, std::exchange((*records)[i], {}), first + i, interrupt);
      }
    };
    sent_ += records->size();
    bytes_ = 0;
    // It stops only for a failure, which this then throws.
    if (!ingest_->add(fill)) ingest_->finish();
  }

  void add_to(LoadBatch& batch, const std::string& record, uint64_t position,
              Interrupt& interrupt) const {
    RecordHead head;
    try {
      head = decode_record_head(record);
      check_graph_size(head, source_.limits);
      const Graph graph = graph_of_record(record, collection_.spec.content);
      interrupt.tick(64 * (uint64_t{1} + graph.vertex_count()));
      batch.add(graph, 0, head.origin);
    } catch (const Error& error) {
      fail_at(position, head.id, error.what());
    }
  }

  [[noreturn]] void fail_at(uint64_t position, std::string_view id, std::string_view cause) const {
    fail(source_.fault,
         "graph \"{}\", at position {} of collection \"{}\" in {}, cannot be stored: {} ({})",
         mended_utf8(shortened(id)), position, collection_.spec.name, source_.name, cause,
         source_.way_out);
  }

  Database& staged_;
  const BackupCollection collection_;
  const RecordSource source_;
  std::vector<std::string> records_;
  size_t bytes_ = 0;
  uint64_t sent_ = 0;
  std::optional<Notice> repeat_;
  /// Last, so that its batches end before all that they use.
  std::optional<Ingest> ingest_;
};

BackupCollection heading_of(const Snapshot& snapshot) {
  return {snapshot.info().spec, snapshot.info().next_position};
}

Totals totals_of(const std::vector<Snapshot>& collections) {
  Totals totals{collections.size(), 0};
  for (const Snapshot& snapshot : collections) totals.graphs += snapshot.info().graph_count;
  return totals;
}

void commit(Replacement& replacement, const AdminWork& work) {
  const auto check_cancelled = [&] {
    if (work.is_cancelled()) throw Interrupted{};
  };
  check_cancelled();
  replacement.commit(check_cancelled);
}

}  // namespace

Totals back_up(const Database& database, const BackupWriter::Sink& sink) {
  const std::vector<Snapshot> collections = database.collections();
  BackupWriter writer(sink);
  for (const Snapshot& snapshot : collections) {
    writer.add_collection(heading_of(snapshot));
    snapshot.for_each_record([&](std::string_view record) { writer.add_record(record); });
  }
  writer.finish();
  return totals_of(collections);
}

Totals restore(const AdminWork& work, BackupReader::Source source, const Limits& limits,
               bool overwrite) {
  BackupReader reader(std::move(source), [&](uint64_t bytes) { check_record_size(bytes, limits); });
  Replacement replacement(work.database,
                          overwrite ? Replacement::Of::anything : Replacement::Of::nothing);
  Totals totals;
  std::set<std::string> names;
  while (const auto collection = reader.next_collection()) {
    if (!names.insert(collection->spec.name).second) {
      refuse("the backup has collection \"{}\" twice", collection->spec.name);
    }
    Refill refill(replacement.staged(), work, *collection,
                  {"the backup", kRestoreWayOut, ErrorCode::invalid_argument, limits});
    while (auto record = reader.next_record()) refill.add(std::move(*record));
    totals.graphs += refill.finish();
    totals.collections += 1;
    if (work.is_cancelled()) throw Interrupted{};
  }
  commit(replacement, work);
  return totals;
}

Totals rebuild_index(const AdminWork& work) {
  Replacement replacement(work.database, Replacement::Of::itself);
  Totals totals;
  for (const Snapshot& snapshot : work.database.collections()) {
    Refill refill(replacement.staged(), work, heading_of(snapshot),
                  {"the database", "delete it, and rebuild again", ErrorCode::data_loss, {}});
    snapshot.for_each_record([&](std::string_view record) { refill.add(std::string(record)); });
    totals.graphs += refill.finish();
    totals.collections += 1;
  }
  commit(replacement, work);
  return totals;
}

Totals check(const AdminWork& work,
             const std::function<void(const std::vector<Problem>&)>& report) {
  const Check check(work.database);
  std::atomic<bool> has_failed = false;
  std::deque<std::future<std::vector<Problem>>> running;
  const auto start = [&](size_t step) {
    const auto task = std::make_shared<std::packaged_task<std::vector<Problem>()>>([&, step] {
      Interrupt interrupt =
          pool_interrupt(work.pool, [&] { return has_failed || work.is_cancelled(); });
      interrupt.check_now();
      return check.run(step, interrupt);
    });
    work.pool.post([task] { (*task)(); });
    running.push_back(task->get_future());
  };
  try {
    for (size_t next = 0; next < check.step_count() || !running.empty(); running.pop_front()) {
      while (next < check.step_count() && running.size() < work.pool.seats()) start(next++);
      if (const auto problems = running.front().get(); !problems.empty()) report(problems);
    }
  } catch (...) {
    has_failed = true;
    for (const auto& step : running) {
      if (step.valid()) step.wait();
    }
    throw;
  }
  return totals_of(check.collections());
}

}  // namespace graphsieve
