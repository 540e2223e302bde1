#include "storage/load.h"

#include <charconv>
#include <roaring/roaring64map.hh>

#include "graph/error.h"
#include "graph/hash.h"
#include "storage/transaction.h"

namespace graphsieve {

void LoadBatch::add(const Graph& graph, uint64_t line, uint64_t origin) {
  // First, as it may refuse the graph.
  std::string body = encode_record_body(graph);
  packer_->add(graph);
  names_vertices_ |= !graph.vertex_names.empty();
  entries_.push_back({{graph.id, origin, graph.vertex_count(), graph.edges.size()},
                      std::move(body),
                      std::nullopt,
                      line,
                      std::optional<std::string>(smiles_of(graph))});
}

void LoadBatch::add_rejected(std::string id, std::string cause, uint64_t line) {
  entries_.push_back({{std::move(id)}, {}, std::move(cause), line});
}

void LoadBatch::seal() {
  const PackedRun run = packer_->finish();
  packer_.reset();
  segment_.emplace(run, interrupt_);
}

Load::Load(Database& database, std::string_view collection, LoadOptions options)
    : database_(database),
      collection_(database.snapshot(collection).info()),
      options_(std::move(options)),
      first_number_(options_.id_prefix.empty() ? collection_.next_position : 0),
      claimed_(std::make_unique<Roaring64Map>()) {
  check_id(options_.id_prefix, "the id prefix");
}

Load::~Load() = default;

BatchOutcome Load::commit(LoadBatch& batch) {
  BatchOutcome outcome;
  Transaction transaction(database_, collection_);
  CollectionInfo& info = transaction.info();
  info.may_name_vertices |= batch.names_vertices_;
  const uint64_t first_serial = info.next_serial;
  SegmentIds::Builder ids;
  // Ids are settled only now, so a graph that is turned away enters its segment as deleted.
  std::vector<uint32_t> turned_away;
  uint64_t turned_away_bytes = 0;
  for (LoadBatch::Entry& entry : batch.entries_) {
    if (entry.rejection) {
      if (!has_stopped_) reject(entry, Notice::Kind::invalid, *entry.rejection, outcome);
    } else {
      const uint64_t serial = info.next_serial++;
      if (!has_stopped_ && place(transaction, entry, outcome)) {
        transaction.add_graph(serial, entry.head, entry.body);
        claimed_->add(serial);
        if (options_.id_prefix.empty()) {
          info.next_position = std::max(info.next_position, first_number_ + position_ + 1);
        }
      } else {
        turned_away.push_back(static_cast<uint32_t>(serial - first_serial));
        turned_away_bytes += packed_bytes(entry.head.vertex_count, entry.head.edge_count);
      }
      ids.add(serial, entry.head.id, entry.smiles);
    }
    ++position_;
  }
  claimed_->runOptimize();
  if (outcome.stored == 0) return outcome;
  batch.segment_->part(Part::ids) = ids.finish();
  transaction.add_segment(*batch.segment_, first_serial, turned_away, turned_away_bytes);
  transaction.commit();
  return outcome;
}

void Load::set_next_position(uint64_t position) {
  Transaction transaction(database_, collection_);
  transaction.info().next_position = position;
  transaction.commit();
}

// Settles the entry's id and makes room for it. Returns whether it is to be stored.
bool Load::place(Transaction& transaction, LoadBatch::Entry& entry, BatchOutcome& outcome) {
  const auto existing = entry.head.id.empty() ? name_unnamed(transaction, entry)
                                              : name_named(transaction, entry, outcome);
  if (existing) {
    claimed_->add(*existing);
    switch (options_.on_existing) {
      case OnExisting::reject:
        reject(entry, Notice::Kind::exists,
               fmt::format("id \"{}\" exists already (see --replace, --skip-existing, --id-prefix)",
                           entry.head.id),
               outcome);
        return false;
      case OnExisting::skip:
        ++outcome.skipped;
        return false;
      case OnExisting::replace:
        transaction.remove_graph(*existing);
        ++outcome.replaced;
    }
  }
  ++outcome.stored;
  outcome.vertices += entry.head.vertex_count;
  outcome.edges += entry.head.edge_count;
  return true;
}

// A graph without a name exists already only if this very record was loaded before.
std::optional<uint64_t> Load::name_unnamed(const Transaction& transaction,
                                           LoadBatch::Entry& entry) {
  const uint64_t file = stable_hash(options_.source, stable_hash(options_.id_prefix, 0));
  entry.head.origin = stable_hash(entry.body, mix(file ^ position_)) | 1;
  if (options_.on_existing != OnExisting::reject) {
    const auto id = transaction.id_of_origin(entry.head.origin);
    const auto serial = id ? transaction.serial_of(*id) : std::nullopt;
    if (serial && !claimed_->contains(*serial) && id->starts_with(options_.id_prefix)) {
      // Go on with the numbering of the load that this one resumes.
      uint64_t number = position_;
      std::from_chars(id->data() + options_.id_prefix.size(), id->data() + id->size(), number);
      first_number_ = number - position_;
      entry.head.id = *id;
      return serial;
    }
  }
  for (;; ++first_number_) {
    entry.head.id = options_.id_prefix + std::to_string(first_number_ + position_);
    if (!transaction.serial_of(entry.head.id)) return std::nullopt;
  }
}

// A repeat's suffix is its position, so loading the file again gives it the same id.
std::optional<uint64_t> Load::name_named(const Transaction& transaction, LoadBatch::Entry& entry,
                                         BatchOutcome& outcome) {
  std::string& id = entry.head.id;
  id.insert(0, options_.id_prefix);
  const size_t name_length = id.size();
  auto serial = transaction.serial_of(id);
  while (serial && claimed_->contains(*serial)) {
    id += fmt::format("~{}", position_);
    serial = transaction.serial_of(id);
  }
  if (id.size() != name_length && (!serial || options_.on_existing == OnExisting::replace)) {
    outcome.notices.push_back({position_, entry.line, Notice::Kind::warning, id,
                               fmt::format("the name \"{}\" is repeated; this record is \"{}\"",
                                           id.substr(0, name_length), id)});
  }
  return serial;
}

void Load::reject(const LoadBatch::Entry& entry, Notice::Kind kind, std::string cause,
                  BatchOutcome& outcome) {
  ++outcome.rejected;
  outcome.notices.push_back({position_, entry.line, kind, entry.head.id, std::move(cause)});
  has_stopped_ = options_.strict;
}

}  // namespace graphsieve
