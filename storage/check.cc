#include "storage/check.h"

#include <algorithm>
#include <set>

#include "graph/bytes.h"
#include "graph/formats/encoding.h"
#include "graph/hash.h"
#include "storage/checked_record.h"
#include "storage/keys.h"
#include "storage/record.h"

namespace graphsieve {
namespace {

// One cause can spoil every graph of a segment.
constexpr size_t kMostProblemsInStep = 100;
constexpr uint64_t kWorkOfLookup = 256;
constexpr std::array<const char*, kPartCount> kPartNames{"ids", "kinds", "index", "graphs"};

bool are_equal(const SimpleGraph& a, const SimpleGraph& b) {
  return std::ranges::equal(a.vertex_kinds, b.vertex_kinds) &&
         std::ranges::equal(a.offsets, b.offsets) &&
         std::ranges::equal(a.arc_targets, b.arc_targets) &&
         std::ranges::equal(a.arc_kinds, b.arc_kinds);
}

// The places at which the run's second half differs from its first.
std::vector<uint32_t> unequal_pairs(const PackedRun& run, Interrupt& interrupt) {
  std::vector<uint32_t> unequal;
  SimpleGraphBuffer first;
  SimpleGraphBuffer second;
  const uint32_t pairs = run.graphs.size() / 2;
  for (uint32_t pair = 0; pair < pairs; ++pair) {
    interrupt.tick(run.graphs[pair].vertex_count());
    if (!are_equal(run.graphs[pair].simple(run.table.kinds(), first),
                   run.graphs[pairs + pair].simple(run.table.kinds(), second))) {
      unequal.push_back(pair);
    }
  }
  return unequal;
}

}  // namespace

class Check::Findings {
 public:
  explicit Findings(const Step& step) : step_(step) {}

  template <typename... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    if (++count_ > kMostProblemsInStep) return;
    problems_.push_back(problem(fmt::format(format, std::forward<Args>(args)...)));
  }

  void compare(const char* things, uint64_t stated, uint64_t found) {
    if (stated != found) add("its total of {} is {}, but it has {}", things, stated, found);
  }

  std::vector<Problem> take() {
    if (count_ > problems_.size()) {
      problems_.push_back(problem(fmt::format("and {} more", count_ - problems_.size())));
    }
    return std::move(problems_);
  }

 private:
  Problem problem(const std::string& text) const {
    return {step_.collection, mended_utf8(step_.place + text)};
  }

  const Step& step_;
  std::vector<Problem> problems_;
  size_t count_ = 0;
};

Check::Check(const Database& database) {
  try {
    reader_ = std::make_unique<Database>(database.path(), DatabaseOptions{Access::read, 0});
  } catch (const Error& error) {
    if (error.code() != ErrorCode::data_loss) throw;
    steps_.push_back({"", "", [error](Findings&, Interrupt&) { throw error; }});
    return;
  }
  for (const std::filesystem::path& file : reader_->state()->store->table_files()) {
    steps_.push_back({"", "", [file](Findings&, Interrupt&) { Store::verify(file); }});
  }
  collections_ = reader_->collections();
  steps_.push_back({"", "", std::bind_front(&Check::check_catalog, this)});
  for (const Snapshot& snapshot : collections_) {
    const std::string& name = snapshot.info().spec.name;
    steps_.push_back({name, "", std::bind_front(check_totals, std::cref(snapshot))});
    steps_.push_back({name, "", std::bind_front(check_ids, std::cref(snapshot))});
    for (const SegmentInfo& segment : snapshot.info().segments) {
      steps_.push_back({name, fmt::format("segment {}: ", segment.number),
                        std::bind_front(check_segment, std::cref(snapshot), std::cref(segment))});
    }
  }
}

std::vector<Problem> Check::run(size_t step, Interrupt& interrupt) const {
  Findings findings(steps_[step]);
  try {
    steps_[step].run(findings, interrupt);
  } catch (const Error& error) {
    findings.add("{}", error.what());
  }
  return findings.take();
}

void Check::check_catalog(Findings& findings, Interrupt& interrupt) const {
  const Store& store = *reader_->state()->store;
  std::set<uint64_t> numbers;
  const auto check_number = [&](uint64_t number) {
    if (!numbers.insert(number).second || number >= *reader_->next_number_) {
      findings.add("the number {} has been given twice, or will be", number);
    }
  };
  for (const Snapshot& snapshot : collections_) check_number(snapshot.info().number);
  const std::set<uint64_t> collections = numbers;
  for (const Snapshot& snapshot : collections_) {
    for (const SegmentInfo& segment : snapshot.info().segments) check_number(segment.number);
  }
  for (const Table table : {Table::ids, Table::records, Table::segments}) {
    uint64_t strays = 0;
    store.scan(table, {}, {}, [&](std::string_view key, std::string_view value) {
      interrupt.tick(16 + value.size() / 64);
      if (key.starts_with(keys::writes())) return;
      const bool has_owner = collections.contains(keys::number_in(key)) &&
                             (table != Table::segments ||
                              (key.size() > 8 && numbers.contains(keys::number_in(key.substr(8)))));
      if (!has_owner) ++strays;
    });
    if (strays != 0) findings.add("{} entries belong to no collection or segment", strays);
  }
}

void Check::check_totals(const Snapshot& snapshot, Findings& findings, Interrupt& interrupt) {
  CollectionInfo found;
  snapshot.for_each_record([&](std::string_view record) {
    interrupt.tick(32);
    const RecordHead head = decode_record_head(record);
    found.graph_count += 1;
    found.vertex_count += head.vertex_count;
    found.edge_count += head.edge_count;
    found.record_bytes += record.size();
  });
  const CollectionInfo& info = snapshot.info();
  findings.compare("graphs", info.graph_count, found.graph_count);
  findings.compare("vertices", info.vertex_count, found.vertex_count);
  findings.compare("edges", info.edge_count, found.edge_count);
  findings.compare("bytes", info.record_bytes, found.record_bytes);
}

// That each graph's id leads to it is checked with its segment.
void Check::check_ids(const Snapshot& snapshot, Findings& findings, Interrupt& interrupt) {
  const CollectionInfo& info = snapshot.info();
  const Store& store = *snapshot.store_;
  uint64_t ids = 0;
  store.scan(Table::ids, keys::ids(info.number), {}, [&](auto /*key*/, auto /*serial*/) {
    interrupt.tick(16);
    ++ids;
  });
  if (ids != info.graph_count) findings.add("it has {} ids for {} graphs", ids, info.graph_count);
  store.scan(Table::ids, keys::origins(info.number), {}, [&](auto /*key*/, std::string_view id) {
    interrupt.tick(kWorkOfLookup);
    if (store.get(Table::ids, keys::id(info.number, id))) return;
    findings.add("graph \"{}\" is gone, but is still noted as loaded", shortened(id));
  });
}

// Returns whether the ids, kinds and graphs are fit to be compared with the records.
bool Check::check_parts(const Snapshot& snapshot, const SegmentInfo& segment, Findings& findings,
                        Interrupt& interrupt) {
  bool are_intact = true;
  for (size_t part = 0; part < kPartCount; ++part) {
    const std::string bytes = snapshot.read(segment, static_cast<Part>(part), interrupt);
    if (stable_hash(bytes, 0) == segment.part_hashes[part]) continue;
    findings.add("the checksum of its {} fails", kPartNames[part]);
    are_intact = false;
  }
  if (!are_intact) return false;
  const auto graphs = snapshot.graphs(segment, interrupt);
  const auto ids = snapshot.ids(segment);
  if (graphs->size() != segment.graph_count || ids->size() != segment.graph_count) {
    findings.add("it should have {} graphs, but has {} with {} ids", segment.graph_count,
                 graphs->size(), ids->size());
    return false;
  }
  if (SegmentIndex::build(*snapshot.kinds(segment, interrupt), *graphs, interrupt) !=
      snapshot.read(segment, Part::index, interrupt)) {
    findings.add("its index does not agree with its graphs");
  }
  const CollectionInfo& info = snapshot.info();
  const uint64_t end =
      &segment == &info.segments.back() ? info.next_serial : (&segment + 1)->first_serial;
  uint64_t least = segment.first_serial;
  for (uint32_t position = 0; position < segment.graph_count; ++position) {
    if (ids->serial(position) < least || ids->serial(position) >= end) {
      findings.add("graph \"{}\" is out of order", shortened(ids->id(position)));
    }
    least = ids->serial(position) + 1;
  }
  return true;
}

// One packer takes the records' graphs and then the stored ones, so equal graphs come out equal.
void Check::check_segment(const Snapshot& snapshot, const SegmentInfo& segment, Findings& findings,
                          Interrupt& interrupt) {
  if (!check_parts(snapshot, segment, findings, interrupt)) return;
  const CollectionInfo& info = snapshot.info();
  const auto ids = snapshot.ids(segment);
  Packer packer(info.spec.directed, interrupt);
  std::vector<uint32_t> packed;
  for (const uint32_t position : segment.live_positions()) {
    const std::string_view id = ids->id(position);
    try {
      const std::string record = snapshot.record(ids->serial(position));
      const RecordHead head = decode_record_head(record);
      const Graph graph = graph_of_record(record, info.spec.content);
      interrupt.tick(kWorkOfLookup * (1 + graph.vertex_count()));
      if (graph.id != id) refuse("its record is that of \"{}\"", shortened(graph.id));
      if (snapshot.store_->get(Table::ids, keys::id(info.number, id)) !=
          varint_bytes(ids->serial(position))) {
        refuse("its id does not lead to it");
      }
      const auto shown =
          ids->smiles().empty() ? std::nullopt : std::optional(ids->smiles().text(position));
      if (shown != smiles_of(decode_record_details(record))) refuse("its SMILES is another's");
      if (head.vertex_count != graph.vertex_count() || head.edge_count != graph.edges.size()) {
        refuse("its record misstates its size");
      }
      if (!graph.vertex_names.empty() && !info.may_name_vertices) {
        refuse("its vertices have names, which searches would leave out");
      }
      packer.add(graph);
      packed.push_back(position);
    } catch (const Error& error) {
      findings.add("graph \"{}\": {}", shortened(id), error.what());
    }
  }
  packer.add(*snapshot.kinds(segment, interrupt), *snapshot.graphs(segment, interrupt), packed);
  for (const uint32_t pair : unequal_pairs(packer.finish(), interrupt)) {
    findings.add("graph \"{}\": what is searched differs from its record",
                 shortened(ids->id(packed[pair])));
  }
}

}  // namespace graphsieve
