// Damage that no checksum shows, in a database and in a backup.

#include "server/admin.h"

#include <gmock/gmock.h>

#include "graph/bytes.h"
#include "graph/chem/molecule.h"
#include "graph/hash.h"
#include "storage/checked_record.h"
#include "storage/keys.h"
#include "tests/storage/stored.h"
#include "tests/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace graphsieve::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string record_of(const Graph& graph) {
  return encode_record({graph.id, 0, graph.vertex_count(), graph.edges.size()},
                       encode_record_body(graph));
}

class AdminTest : public ::testing::Test {
 protected:
  AdminTest() { reset(); }

  void reset() {
    if (database_) database_->drop("c");
    if (!database_) database_.emplace(folder_.path());
    database_->create({"c"});
    load(*database_, {named("x", "a:C a-b b-c"), named("y", "a:N a-b"), named("")});
  }

  AdminWork work() {
    return {*database_, pool_, [] { return false; }};
  }

  std::string problems() {
    std::string all;
    check(work(), [&](const std::vector<Problem>& found) {
      for (const Problem& problem : found) {
        all += problem.collection + ": " + problem.description + '\n';
      }
    });
    return all;
  }

  /// Writes past the Database, to the collection's description and its one segment too.
  void tamper(const std::function<void(Store::Batch&, CollectionInfo&)>& change) {
    CollectionInfo info = database_->snapshot("c").info();
    database_.reset();
    {
      Folder folder(folder_.path(), Access::write);
      const auto store = Store::open_for_writing(folder);
      Store::Batch batch(*store);
      change(batch, info);
      batch.put(Table::catalog, keys::collection(info.number), info.encode());
      batch.put(Table::catalog, keys::segment(info.number, 0), info.segments[0].encode());
      store->write(batch);
    }
    database_.emplace(folder_.path());
  }

  void restore_from(const std::vector<std::string>& records, Content content = Content::graphs,
                    const Limits& limits = {}, const std::string& name = "c") {
    std::string file;
    BackupWriter writer([&](std::string_view bytes) { file += bytes; });
    writer.add_collection({{name, content}});
    for (const std::string& record : records) writer.add_record(record);
    writer.finish();
    const auto source = [&](std::string& bytes) {
      bytes = std::exchange(file, {});
      return !bytes.empty();
    };
    restore(work(), source, limits, /*overwrite=*/true);
  }

  TemporaryFolder folder_;
  std::optional<Database> database_;
  WorkerPool pool_{2};
};

void put_index(Store::Batch& batch, CollectionInfo& info, const std::string& bytes) {
  const auto part = static_cast<size_t>(Part::index);
  batch.put(Table::segments, keys::chunk(info.number, info.segments[0].number, part, 0), bytes);
  info.segments[0].part_bytes[part] = bytes.size();
}

void put_index_of_other_graphs(Store::Batch& batch, CollectionInfo& info) {
  Interrupt never;
  const PackedRun run = pack(std::vector(3, graph_of("a-b")), false, never);
  const std::string bytes = SegmentIndex::build(run.table, run.graphs, never);
  put_index(batch, info, bytes);
  info.segments[0].part_hashes[static_cast<size_t>(Part::index)] = stable_hash(bytes, 0);
}

TEST_F(AdminTest, NamesEachFaultOfWhatIsDerivedAndRebuildsIt) {
  using Batch = Store::Batch;
  using Info = CollectionInfo;
  const std::vector<std::pair<std::function<void(Batch&, Info&)>, std::string>> faults{
      {put_index_of_other_graphs, "its index does not agree with its graphs"},
      {[](Batch& batch, Info& info) { put_index(batch, info, "rubbish"); },
       "the checksum of its index fails"},
      {[](Batch& batch, Info& info) {
         batch.erase(Table::segments, keys::chunk(info.number, info.segments[0].number, 3, 0));
       },
       "is missing"},
      {[](Batch& batch, Info& info) {
         batch.put(Table::records, keys::record(info.number, 1), record_of(named("y", "a:O a-b")));
       },
       "graph \"y\": what is searched differs from its record"},
      {[](Batch& batch, Info& info) {
         batch.put(Table::ids, keys::id(info.number, "y"), varint_bytes(0));
       },
       "graph \"y\": its id does not lead to it"},
      {[](Batch& batch, Info& info) {
         batch.put(Table::ids, keys::id(info.number, "z"), varint_bytes(0));
       },
       "c: it has 4 ids for 3 graphs"},
      {[](Batch& batch, Info& info) { batch.put(Table::ids, keys::origin(info.number, 1), "z"); },
       "graph \"z\" is gone"},
      {[](Batch& batch, Info&) { batch.put(Table::records, keys::record(9999, 0), "stray"); },
       "1 entries belong to no collection"},
      {[](Batch&, Info& info) { info.edge_count += 1; },
       "c: its total of edges is 5, but it has 4"},
      {[](Batch&, Info& info) { info.next_serial = 2; }, "graph \"2\" is out of order"}};
  for (const auto& fault : faults) {
    reset();
    ASSERT_EQ(problems(), "");
    tamper(fault.first);
    EXPECT_THAT(problems(), HasSubstr(fault.second));
    EXPECT_EQ(rebuild_index(work()).graphs, 3);
    EXPECT_EQ(problems(), "") << fault.second;
    EXPECT_THAT(ids_in(database_->snapshot("c")), ElementsAre("x", "y", "2"));
  }
}

TEST_F(AdminTest, NeitherRebuildsNorBacksUpWithoutAGraphThatIsLost) {
  tamper([](Store::Batch& batch, CollectionInfo& info) {
    batch.erase(Table::records, keys::record(info.number, 1));
  });
  EXPECT_THAT(error_of([&] { rebuild_index(work()); }), HasSubstr("2 records for 3 graphs"));
  EXPECT_THAT(error_of([&] { back_up(*database_, [](auto) {}); }), HasSubstr("damaged"));
  EXPECT_THAT(problems(), AllOf(HasSubstr("graph \"y\""), HasSubstr("record 1 is missing")));
}

TEST_F(AdminTest, RefusesABackupOfGraphsThatIngestWouldRefuse) {
  const auto changed = [](const std::function<void(Graph&)>& change) {
    Graph graph = named("x");
    change(graph);
    return record_of(graph);
  };
  const std::string good = record_of(named("x"));
  const std::string body = encode_record_body(named("x"));
  const std::vector<std::pair<std::string, std::string>> cases{
      {good,
       R"(graph "x", at position 1 of collection "c" in the backup, cannot be stored: an earlier)"},
      {good + '\0', "not in its stored form"},
      {encode_record({"y", 0, 1 << 26, 1}, body), "a count is too large"},
      {encode_record({"y", 0, 2, UINT64_MAX}, body), "edges; the limit is"},
      {changed([](Graph& graph) { graph.edges[0].target = 2; }), "names vertex 2"},
      {changed([](Graph& graph) { graph.vertex_tags[0] = 5; }), "names a tag"},
      {changed([](Graph& graph) { graph.tags.emplace_back("\xff"); }), "a label is not UTF-8"},
      {changed([](Graph& graph) { graph.vertex_names = {"one"}; }), "only some"},
      {changed([](Graph& graph) { graph.id = "a\nb"; }), "line break"},
      {changed([](Graph& graph) { graph.id = ""; }), "the id is empty"},
      {changed([](Graph& graph) { graph.source.format = SourceText::Format::smiles; }),
       "has a molecule"}};
  for (const auto& bad : cases) {
    EXPECT_THAT(error_of([&] { restore_from({good, bad.first}); }), HasSubstr(bad.second));
  }
  EXPECT_THAT(error_of([&] { restore_from({good}, Content::molecules); }), HasSubstr("something"));
  EXPECT_THAT(error_of([&] { restore_from({good}, Content{2}); }), HasSubstr("makes no sense"));
  EXPECT_THAT(error_of([&] { restore_from({good}, Content::graphs, {}, "../c"); }),
              HasSubstr("cannot name a collection"));
  EXPECT_THAT(error_of([&] { restore_from({good}, Content::graphs, {.graph_vertices = 1}); }),
              HasSubstr("--max-graph-vertices is 1"));
  const std::string wordy = record_of(named(std::string(1000, 'x')));
  EXPECT_THAT(error_of([&] {
                restore_from({wordy}, Content::graphs, {.graph_vertices = 9, .graph_bytes = 99});
              }),
              HasSubstr("--max-graph-bytes is 99"));
  EXPECT_THAT(ids_in(database_->snapshot("c")), ElementsAre("x", "y", "2"));
}

// The records are tried alone, and those that pass are then restored together.
TEST_F(AdminTest, RestoresOnlyWhatChecksCleanFromRandomlyChangedRecords) {
  Random random(1);
  for (const Content content : {Content::graphs, Content::molecules}) {
    std::vector<std::string> accepted;
    const size_t rounds = content == Content::graphs ? 30000 : 2000;
    for (size_t round = 0; round < rounds; ++round) {
      Graph graph = content == Content::graphs
                        ? random_graph(random, random_style(random), between(random, 0, 5))
                        : parse_molecule({SourceText::Format::smiles, "C[C@H](N)c1ccccc1", {}});
      graph.properties = {{"weight", 1.5}, {"note", "text"}};
      graph.id = "x";
      std::string record = record_of(graph);
      for (uint32_t changes = between(random, 1, 3); changes > 0; --changes) {
        record.replace(between(random, 2, record.size()), between(random, 0, 1),
                       between(random, 0, 1),
                       static_cast<char>(between(random, 0, chance(random, 0.7) ? 4 : 255)));
      }
      std::string id;
      ByteWriter(id).text(std::to_string(round));
      record.replace(0, 2, id);
      try {
        graph_of_record(record, content);
        accepted.push_back(record);
      } catch (const Error&) {
        // As it should be for most.
      }
    }
    EXPECT_GT(accepted.size(), rounds / 100);
    EXPECT_LT(accepted.size(), rounds / 2);
    restore_from(accepted, content);
    EXPECT_EQ(database_->snapshot("c").info().graph_count, accepted.size());
    EXPECT_EQ(problems(), "");
  }
}

}  // namespace
}  // namespace graphsieve::testing
