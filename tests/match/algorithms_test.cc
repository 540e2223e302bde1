// What every published algorithm must do, with each of its settings.

#include <gmock/gmock.h>

#include "graph/packer.h"
#include "match/subgraph/algorithm.h"
#include "tests/match/match_case.h"

namespace graphsieve::testing {
namespace {

struct Variant {
  std::string name;
  Algorithm algorithm;
};
void PrintTo(const Variant& variant, std::ostream* out) { *out << variant.name; }

using Order = UllmannPlusOptions::Order;
const std::vector<Variant> kVariants{
    {"Ullmann", {UllmannOptions{}}},
    {"UllmannPlus", {UllmannPlusOptions{}}},
    {"UllmannPlusByDegree", {UllmannPlusOptions{.order = Order::degree}}},
    {"UllmannPlusBreadthFirst", {UllmannPlusOptions{.order = Order::breadth_first}}},
    {"UllmannPlusRefinedOnce", {UllmannPlusOptions{.refine_once = true}}},
    {"Vf2", {Vf2Options{}}},
    {"Vf2Plus", {Vf2PlusOptions{}}},
    {"Subsea", {SubseaOptions{}}},
    {"SubseaLookingAhead", {SubseaOptions{.look_ahead = true, .seed = 7}}},
    {"Uct", {Vf2UctOptions{}}},
    {"UctGreedyAndSmooth", {Vf2UctOptions{.exploration = 0, .smoothing = true, .seed = 7}}},
    {"UctInASmallTree", {Vf2UctOptions{.exploration = 3, .tree_nodes = 8}}},
    {"UctWithNoTree", {Vf2UctOptions{.tree_nodes = 1}}},
    {"BoundedExpansion", {BoundedExpansionOptions{}}}};

// Vertices may map to odd positions only, and the first must map below the last.
class OddAndAscending final : public Conditions {
 public:
  void begin(PackedGraph /*graph*/) override { has_begun_ = true; }
  bool guards(uint32_t /*vertex*/) const override { return true; }
  bool admits(uint32_t /*vertex*/, uint32_t image) override { return has_begun_ && image % 2 == 1; }
  bool judges_mappings() const override { return true; }
  bool accepts(Mapping mapping) override { return mapping.front() <= mapping.back(); }

 private:
  bool has_begun_ = false;
};

class Published : public ::testing::TestWithParam<Variant> {
 protected:
  static std::unique_ptr<Matcher> make(const MatchTask& task, Interrupt& interrupt) {
    return GetParam().algorithm.make_matcher(task, interrupt);
  }
  static uint64_t count(const MatchCase& one, const MakeMatcher& with = make) {
    return one.run(with, Report::count, false, 3000).tally.mappings.value();
  }
};

TEST_P(Published, FollowsTheTableOfMeanings) { expect_table_of_meanings(make); }

TEST_P(Published, EqualsBruteForce) {
  for (uint64_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    MatchCase::random(seed).expect_brute_force_answers(make);
  }
}

TEST_P(Published, EqualsAutoBeyondBruteForce) {
  const bool is_limited = GetParam().algorithm.name() == BoundedExpansionOptions::kName;
  uint64_t matched = 0;
  for (uint64_t seed = 0; seed < 400; ++seed) {
    const MatchCase one = MatchCase::random(seed, is_limited ? 6 : 9, 16);
    const uint64_t expected = count(one, make_auto_matcher);
    ASSERT_EQ(count(one), expected) << seed;
    matched += expected != 0 ? 1 : 0;
  }
  EXPECT_GT(matched, 150);
}

TEST_P(Published, EqualsAutoInLargeSparseGraphs) {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Style style{.directed = seed % 2 == 0, .density = 1, .vertex_labels = 2, .loops = 0.02};
    const Graph graph = random_graph(random, style, 700);
    const MatchCase one{pattern_from(connected_part(random, graph, 3)), graph, style.directed,
                        seed < 4 ? Meaning::subgraph : Meaning::induced};
    ASSERT_EQ(count(one), count(one, make_auto_matcher)) << seed;
  }
}

TEST_P(Published, HonoursConditions) {
  size_t kept = 0;
  for (uint64_t seed = 0; seed < 300; ++seed) {
    const MatchCase one = MatchCase::random(seed, 3, 10);
    std::vector<Images> expected = brute_force(one.pattern, one.graph, one.directed, one.meaning);
    std::erase_if(expected, [](const Images& images) {
      return images.front() > images.back() ||
             std::ranges::any_of(images, [](uint32_t image) { return image % 2 == 0; });
    });
    OddAndAscending conditions;
    const auto make_guarded = [&](MatchTask task, Interrupt& interrupt) {
      task.conditions = &conditions;
      return make(task, interrupt);
    };
    ASSERT_EQ(one.run(make_guarded, Report::all).mappings, expected) << seed;
    ASSERT_EQ(count(one, make_guarded), expected.size()) << seed;
    kept += expected.size();
  }
  EXPECT_GT(kept, 100);
}

TEST_P(Published, StartsEachGraphAfreshAfterStoppingEarly) {
  Random random(1);
  std::vector<Graph> graphs(200);
  for (Graph& graph : graphs) graph = molecule_like(random, between(random, 3, 20));
  Interrupt never;
  const PackedRun run = pack(graphs, false, never);
  const PatternShape shape(pattern_from(connected_part(random, graphs[0], 2)), false, never);
  const AllowedKinds allowed = shape.allowed_in(run.table, Meaning::subgraph, never);
  const MatchTask task{.pattern = {shape.shape(), &allowed}, .report = Report::count, .limit = 2};
  const auto reused = make(task, never);
  for (uint32_t i = 0; i < graphs.size(); ++i) {
    Tally tally;
    Tally fresh;
    reused->match(run.graphs[i], tally);
    make(task, never)->match(run.graphs[i], fresh);
    ASSERT_EQ(tally.mappings.value(), fresh.mappings.value()) << i;
    ASSERT_EQ(tally.nodes, fresh.nodes) << i;
    ASSERT_TRUE(tally.mappings.value() == 0 || tally.nodes != 0) << i;
  }
}

TEST_P(Published, CanBeInterrupted) {
  int checks = 0;
  Interrupt impatient([&] {
    if (++checks == 50) throw Interrupted{};
  });
  const auto make_impatient = [&](const MatchTask& task, Interrupt&) {
    return make(task, impatient);
  };
  const MatchCase endless{pattern_from(clique(8)), clique(100)};
  EXPECT_THROW(endless.run(make_impatient, Report::count), Interrupted);
}

INSTANTIATE_TEST_SUITE_P(Algorithms, Published, ::testing::ValuesIn(kVariants),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace graphsieve::testing
