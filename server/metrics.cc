#include "server/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>
#include <unistd.h>

#include <fstream>

#include "server/admission.h"
#include "storage/database.h"

namespace graphsieve {
namespace {

using Readings = std::vector<prometheus::MetricFamily>;

prometheus::Histogram::BucketBoundaries seconds_buckets() {
  return {0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60, 600};
}

// A value that something else keeps. By Prometheus's custom, its name tells whether it only grows.
void add_reading(Readings& readings, const std::string& name, const char* help, uint64_t value) {
  const auto type =
      name.ends_with("_total") ? prometheus::MetricType::Counter : prometheus::MetricType::Gauge;
  prometheus::ClientMetric metric;
  metric.counter.value = metric.gauge.value = static_cast<double>(value);
  readings.push_back({name, help, type, {metric}});
}

void add_storage(Readings& readings, const Database& database) {
  uint64_t graphs = 0;
  uint64_t segments = 0;
  const std::vector<Snapshot> collections = database.collections();
  for (const Snapshot& collection : collections) {
    graphs += collection.info().graph_count;
    segments += collection.info().segments.size();
  }
  add_reading(readings, "graphsieve_collections", "Collections", collections.size());
  add_reading(readings, "graphsieve_graphs", "Graphs in all collections", graphs);
  add_reading(readings, "graphsieve_segments", "Segments in all collections", segments);
  const DatabaseStatistics now = database.statistics();
  add_reading(readings, "graphsieve_disk_bytes", "The size of the folder", now.disk_bytes);
  add_reading(readings, "graphsieve_writable", "0 if read-only, or a write has failed",
              now.is_writable ? 1 : 0);
  add_reading(readings, "graphsieve_cache_bytes", "Held in the cache", now.cache_bytes);
  add_reading(readings, "graphsieve_cache_capacity_bytes", "The most it holds",
              now.cache_capacity_bytes);
  add_reading(readings, "graphsieve_cache_hits_total", "Parts of segments found in memory",
              now.cache_hits);
  add_reading(readings, "graphsieve_cache_misses_total", "Those read from the disk",
              now.cache_misses);
  add_reading(readings, "graphsieve_cache_evictions_total", "Those that left to make room",
              now.cache_evictions);
}

uint64_t resident_bytes() {
  uint64_t pages = 0;
  uint64_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

}  // namespace

struct Metrics::Families {
  prometheus::Family<prometheus::Counter>& counters(const char* name, const char* help) {
    return prometheus::BuildCounter().Name(name).Help(help).Register(registry);
  }
  prometheus::Family<prometheus::Histogram>& histograms(const char* name, const char* help) {
    return prometheus::BuildHistogram().Name(name).Help(help).Register(registry);
  }

  prometheus::Registry registry;
  prometheus::Family<prometheus::Counter>& calls =
      counters("graphsieve_calls_total", "Calls that have ended");
  prometheus::Family<prometheus::Histogram>& call_seconds =
      histograms("graphsieve_call_seconds", "From a call's arrival to its end");
  prometheus::Histogram& queue_seconds =
      histograms("graphsieve_queue_seconds", "How long queries waited to run")
          .Add({}, seconds_buckets());
  prometheus::Counter& slow_queries =
      counters("graphsieve_slow_queries_total", "Queries that took over --slow-query").Add({});
  prometheus::Counter& patterns =
      counters("graphsieve_patterns_total", "Patterns answered").Add({});
  prometheus::Counter& deadlines =
      counters("graphsieve_pattern_deadlines_total", "Patterns that a deadline cut short").Add({});
  prometheus::Counter& searched =
      counters("graphsieve_index_graphs_total", "Graphs put to the index").Add({});
  prometheus::Counter& candidates =
      counters("graphsieve_index_candidates_total", "Those that it left").Add({});
  prometheus::Counter& hits = counters("graphsieve_index_hits_total", "Those that matched").Add({});
};

Metrics::Metrics(const Database* database, const Admission& queries, const Admission& transfers)
    : database_(database),
      queries_(queries),
      transfers_(transfers),
      families_(std::make_unique<Families>()) {}

Metrics::~Metrics() = default;

void Metrics::count(const CallRecord& record) {
  const std::string method(record.method);
  families_->calls.Add({{"method", method}, {"status", std::string(record.status)}}).Increment();
  families_->call_seconds.Add({{"method", method}}, seconds_buckets()).Observe(record.seconds);
  if (!record.is_query) return;
  families_->queue_seconds.Observe(record.queued_seconds);
  families_->slow_queries.Increment(record.is_slow ? 1 : 0);
  families_->patterns.Increment(static_cast<double>(record.patterns));
  families_->deadlines.Increment(static_cast<double>(record.deadlines));
  families_->searched.Increment(static_cast<double>(record.index.searched));
  families_->candidates.Increment(static_cast<double>(record.index.candidates));
  families_->hits.Increment(static_cast<double>(record.index.hits));
}

std::string Metrics::text() const {
  Readings readings = families_->registry.Collect();
  add_reading(readings, "graphsieve_queries_running", "Search calls under way", queries_.running());
  add_reading(readings, "graphsieve_queries_queued", "Search calls that wait", queries_.waiting());
  add_reading(readings, "graphsieve_transfers_running", "Calls under way that move collections",
              transfers_.running());
  add_reading(readings, "process_resident_memory_bytes", "Resident memory", resident_bytes());
  if (database_ != nullptr) add_storage(readings, *database_);
  return prometheus::TextSerializer().Serialize(readings);
}

}  // namespace graphsieve
