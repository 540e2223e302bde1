#include <gmock/gmock.h>

#include <atomic>
#include <fstream>
#include <thread>

#include "tests/storage/stored.h"
#include "tests/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace graphsieve::testing {
namespace {

namespace fs = std::filesystem;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class DatabaseTest : public ::testing::Test {
 protected:
  DatabaseTest() { database_.create({"c"}); }
  std::vector<std::string> ids() { return ids_in(database_.snapshot("c")); }

  TemporaryFolder folder_;
  Database database_{folder_.path(), {.cache_bytes = 50000, .segment_graphs = 64}};
};

TEST_F(DatabaseTest, NumbersUnnamedGraphsWithoutCollisions) {
  load(database_, {named(""), named("3"), named("")});
  load(database_, {named(""), named("")});
  load(database_, {named(""), named("")}, {.id_prefix = "b-"});
  load(database_, {named("")}, {.id_prefix = "b-"});
  EXPECT_THAT(ids(), ElementsAre("0", "3", "2", "4", "5", "b-0", "b-1", "b-2"));
}

TEST_F(DatabaseTest, KeepsBothRecordsOfARepeatedName) {
  Load file(database_, "c", {});
  commit(file, {named("x"), named("y"), named("x")});
  const BatchOutcome outcome = commit(file, {named("x")});
  EXPECT_THAT(ids(), ElementsAre("x", "y", "x~2", "x~3"));
  ASSERT_EQ(outcome.notices.size(), 1);
  EXPECT_EQ(outcome.notices[0].kind, Notice::Kind::warning);
}

TEST_F(DatabaseTest, ResumesAnInterruptedLoadWithTheSameIds) {
  const std::vector<Graph> file{named(""),  named("x"), named(""),
                                named("x"), named(""),  named("x")};
  for (int loaded = 0; loaded <= 6; ++loaded) {
    database_.drop("c");
    database_.create({"c"});
    load(database_, {named("")}, {.source = "earlier"});
    if (loaded != 0) load(database_, {file.begin(), file.begin() + loaded}, {.source = "file"});
    EXPECT_EQ(load(database_, file, {OnExisting::skip, "", "file"}).skipped, loaded);
    EXPECT_THAT(ids(), ElementsAre("0", "1", "x", "3", "x~3", "5", "x~5")) << loaded;
  }
  EXPECT_EQ(load(database_, file, {OnExisting::replace, "", "file"}).replaced, 6);
  EXPECT_EQ(ids().size(), 7);
}

TEST_F(DatabaseTest, SkipsNoUnnamedGraphThatDiffers) {
  load(database_, {named("", "a-b")});
  EXPECT_EQ(load(database_, {named("", "a-b b-c")}, {OnExisting::skip}).stored, 1);
}

TEST_F(DatabaseTest, StopsAStrictLoadAtTheFirstRejection) {
  load(database_, {named("b")});
  Load file(database_, "c", {.strict = true});
  EXPECT_EQ(commit(file, {named("a"), named("b"), named("c")}).rejected, 1);
  EXPECT_TRUE(file.has_stopped());
  EXPECT_THAT(ids(), ElementsAre("b", "a"));
}

TEST_F(DatabaseTest, KeepsSegmentsFewAndTheCacheBounded) {
  for (int i = 0; i < 300; ++i) {
    load(database_, {named("")});
    merge_all(database_, "c");
  }
  EXPECT_EQ(ids().size(), 300);
  const Snapshot snapshot = database_.snapshot("c");
  EXPECT_LE(snapshot.info().segments.size(), 12);
  Interrupt never;
  for (const SegmentInfo& segment : snapshot.info().segments) snapshot.index(segment, never);
  EXPECT_GT(database_.statistics().cache_bytes, 0);
  EXPECT_LE(database_.statistics().cache_bytes, 50000);
}

TEST_F(DatabaseTest, CountsWhatTheCacheDoes) {
  const auto load_large = [&] {
    load(database_, {named(std::string(4000, 'x'))}, {.id_prefix = std::to_string(ids().size())});
  };
  load_large();
  ids();
  ids();
  const DatabaseStatistics first = database_.statistics();
  EXPECT_EQ(first.cache_misses, 1);
  EXPECT_EQ(first.cache_hits, 1);
  EXPECT_EQ(first.cache_evictions, 0);
  EXPECT_EQ(first.cache_capacity_bytes, 50000);
  EXPECT_TRUE(first.is_writable);
  for (int i = 0; i < 15; ++i) load_large();
  EXPECT_GT(database_.statistics().cache_evictions, 0);
  EXPECT_GT(database_.statistics().disk_bytes, first.disk_bytes);
}

TEST_F(DatabaseTest, GivesSpaceBackOnlyOnceNoSnapshotNeedsIt) {
  Random random(1);
  Graph large = random_graph(random, {}, 50000);
  large.id = "large";
  load(database_, {large, named("small")});
  const auto is_small_within = [&](int tenths_of_seconds) {
    while (database_.statistics().disk_bytes > 200'000 && tenths_of_seconds-- > 0) {
      std::this_thread::sleep_for(std::chrono::milliseconds(100));
    }
    return tenths_of_seconds >= 0;
  };
  {
    const Snapshot before = database_.snapshot("c");
    database_.remove("c", std::vector<std::string>{"large"});
    EXPECT_FALSE(is_small_within(15));
    EXPECT_EQ(before.graph("large"), large);
  }
  EXPECT_TRUE(is_small_within(600));
}

TEST_F(DatabaseTest, RefusesALoadIntoACollectionDroppedMeanwhile) {
  Load file(database_, "c", {});
  database_.drop("c");
  database_.create({"c", Content::graphs, true});
  EXPECT_THAT(error_of([&] { commit(file, {named("a")}); }), HasSubstr("dropped"));
  EXPECT_TRUE(ids().empty());
}

TEST_F(DatabaseTest, NamesTheCollectionsThatThereAre) {
  EXPECT_THAT(error_of([&] { database_.snapshot("d"); }), HasSubstr("(it has: c)"));
  EXPECT_THAT(error_of([&] { database_.create({"a/b"}); }), HasSubstr("cannot name a collection"));
}

TEST_F(DatabaseTest, HasOneWriterAndAnyNumberOfReaders) {
  EXPECT_THAT(error_of([&] { const Database opened(folder_.path()); }), HasSubstr("--server"));
  std::atomic<uint64_t> acknowledged = 0;
  std::jthread writer([&] {
    for (int i = 0; i < 200; ++i) {
      acknowledged += load(database_, {named(""), named("")}).stored;
      merge_all(database_, "c");
    }
  });
  for (uint64_t seen = 0; seen < 400;) {
    seen = acknowledged;
    const Database reader(folder_.path(), {Access::read});
    const std::vector<std::string> read = ids_in(reader.snapshot("c"));
    ASSERT_GE(read.size(), seen);
    ASSERT_EQ(read.size() % 2, 0);
  }
}

TEST(Folder, RefusesWhatIsNotOursUntouched) {
  const std::vector<std::array<std::string, 3>> cases{
      {"notes.txt", "mine", "is not a graphsieve database"},
      {"FORMAT", "other 1\n", "is not a graphsieve database"},
      {"FORMAT", "graphsieve 2\n", "has format version 2"}};
  for (const auto& [name, text, message] : cases) {
    const TemporaryFolder folder;
    std::ofstream(folder.path() / name) << text;
    EXPECT_THAT(error_of([&] { const Database opened(folder.path()); }), HasSubstr(message));
    EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
  }
}

TEST(Folder, IsNotCreatedByAReader) {
  const TemporaryFolder folder;
  EXPECT_THAT(error_of([&] { const Database opened(folder.path() / "db", {Access::read}); }),
              HasSubstr("no database"));
  EXPECT_TRUE(fs::is_empty(folder.path()));
}

}  // namespace
}  // namespace graphsieve::testing
