#include "storage/replacement.h"

#include <gmock/gmock.h>

#include "tests/storage/stored.h"
#include "tests/support/errors.h"
#include "tests/support/temporary_folder.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class ReplacementTest : public ::testing::Test {
 protected:
  static void fill(Database& database, const std::string& id) {
    database.create({"c"});
    load(database, {named(id)});
  }
  std::vector<std::string> ids() { return ids_in(database_.snapshot("c")); }

  TemporaryFolder folder_;
  Database database_{folder_.path()};
};

TEST_F(ReplacementTest, LeavesEarlierSnapshotsAsTheyWereAndEndsEarlierWork) {
  fill(database_, "old");
  load(database_, {named("older")});
  const Snapshot before = database_.snapshot("c");
  Load file(database_, "c", {});
  const auto merge = Merge::claim(database_, "c", MergeUrge::settle);
  ASSERT_TRUE(merge);
  {
    Replacement replacement(database_, Replacement::Of::anything);
    fill(replacement.staged(), "new");
    EXPECT_THAT(ids(), ElementsAre("old", "older"));
    replacement.commit();
  }
  EXPECT_EQ(before.graph("old"), named("old"));
  EXPECT_THAT(ids_in(before), ElementsAre("old", "older"));
  Interrupt never;
  EXPECT_THAT(error_of([&] { merge->run(never); }), HasSubstr("was restored"));
  EXPECT_THAT(error_of([&] { commit(file, {named("late")}); }), HasSubstr("was restored"));
  load(database_, {named("next")});
  EXPECT_THAT(ids(), ElementsAre("new", "next"));
}

TEST_F(ReplacementTest, CanBeCalledOffUntilTheLastStep) {
  fill(database_, "old");
  {
    Replacement replacement(database_, Replacement::Of::anything);
    fill(replacement.staged(), "new");
    EXPECT_THROW(replacement.commit([] { throw Interrupted{}; }), Interrupted);
  }
  load(database_, {named("next")});
  EXPECT_THAT(ids(), ElementsAre("old", "next"));
}

TEST_F(ReplacementTest, SparesACollectionThatCameMeanwhile) {
  Replacement replacement(database_, Replacement::Of::nothing);
  fill(replacement.staged(), "new");
  fill(database_, "mine");
  EXPECT_THAT(error_of([&] { replacement.commit(); }), HasSubstr("is not empty"));
  EXPECT_THAT(ids(), ElementsAre("mine"));
}

TEST_F(ReplacementTest, RefusesWritesThatARebuildWouldLoseAndASecondReplacement) {
  fill(database_, "old");
  {
    const Replacement replacement(database_, Replacement::Of::itself);
    EXPECT_THAT(error_of([&] { load(database_, {named("lost")}); }), HasSubstr("being rebuilt"));
    EXPECT_THAT(error_of([&] { const Replacement other(database_, Replacement::Of::anything); }),
                HasSubstr("already"));
  }
  load(database_, {named("kept")});
  EXPECT_THAT(ids(), ElementsAre("old", "kept"));
}

}  // namespace
}  // namespace graphsieve::testing
