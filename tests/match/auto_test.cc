#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/match/match_case.h"

namespace graphsieve::testing {
namespace {

// Surrounds the graph with vertices that no pattern vertex can map to, which moves it to wider
// masks or to the search for large graphs without changing the answer.
MatchCase padded(MatchCase one, uint32_t before, uint32_t after) {
  for (uint32_t& predicate : one.pattern.vertex_predicates) {
    using Test = Predicate::Test;
    const Predicate strict = Predicate::combine(
        Test::all_of, {one.pattern.predicates[predicate],
                       Predicate::combine(Test::none_of, {Predicate::has_label("padding")})});
    auto& predicates = one.pattern.predicates;
    predicate = std::ranges::find(predicates, strict) - predicates.begin();
    if (predicate == predicates.size()) predicates.push_back(strict);
  }
  const auto padding = static_cast<uint32_t>(one.graph.tags.size());
  one.graph.tags.emplace_back("padding");
  one.graph.vertex_tags.insert(one.graph.vertex_tags.begin(), before, padding);
  one.graph.vertex_tags.insert(one.graph.vertex_tags.end(), after, padding);
  for (Edge& edge : one.graph.edges) edge = {edge.source + before, edge.target + before, edge.tag};
  return one;
}

std::string repeated(const std::string& word, int times) {
  std::string sketch;
  for (int i = 0; i < times; ++i) sketch += fmt::format(fmt::runtime(word), i, i + 1) + " ";
  return sketch;
}

Tally count(const std::string& pattern, const std::string& graph, bool unique = false) {
  return MatchCase{pattern_from(graph_of(pattern)), graph_of(graph)}
      .run(make_auto_matcher, Report::count, unique)
      .tally;
}

TEST(Auto, FollowsTheTableOfMeanings) { expect_table_of_meanings(make_auto_matcher); }

TEST(Auto, EqualsBruteForceOnSmallGraphs) {
  for (uint64_t seed = 0; seed < 6000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    MatchCase::random(seed).expect_brute_force_answers(make_auto_matcher);
  }
}

TEST(Auto, EqualsBruteForceAcrossWordBoundaries) {
  for (uint64_t seed = 0; seed < 800 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const uint32_t before = std::array{28, 60, 124, 188}[seed % 4];
    padded(MatchCase::random(seed, 4), before, 3).expect_brute_force_answers(make_auto_matcher);
  }
}

TEST(Auto, EqualsBruteForceOnLargeGraphs) {
  for (uint64_t seed = 0; seed < 2500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    padded(MatchCase::random(seed), 0, 256).expect_brute_force_answers(make_auto_matcher);
  }
}

TEST(Auto, BothSearchesAgreeOnCasesBeyondBruteForce) {
  uint64_t matched = 0;
  for (uint64_t seed = 0; seed < 3000; ++seed) {
    MatchCase one = MatchCase::random(seed, 12, 22);
    if (one.meaning == Meaning::exact) one.meaning = Meaning::induced;
    const auto count_in = [](const MatchCase& some) {
      return some.run(make_auto_matcher, Report::count, false, 100000).tally.mappings.value();
    };
    const uint64_t expected = count_in(one);
    ASSERT_EQ(count_in(padded(one, 100, 200)), expected) << seed;
    matched += expected != 0 ? 1 : 0;
  }
  EXPECT_GT(matched, 1000);
}

TEST(Auto, FindsTheIsomorphismsOfALargeGraph) {
  const std::string ring = repeated("{}-{}", 299) + "299-0";
  MatchCase one{pattern_from(graph_of(ring)), graph_of(ring), false, Meaning::exact};
  EXPECT_EQ(one.run(make_auto_matcher, Report::count).tally.mappings.value(), 600);
  one.graph =
      graph_of(repeated("a{}-a{}", 149) + "a149-a0 " + repeated("b{}-b{}", 149) + "b149-b0");
  EXPECT_EQ(one.run(make_auto_matcher, Report::count).tally.mappings.value(), 0);
}

TEST(Auto, MatchesAPathTooLongForRecursion) {
  const std::string path = "0:start " + repeated("{}-{}", 50000);
  const MatchCase one{pattern_from(graph_of(path)), graph_of(path)};
  EXPECT_EQ(one.run(make_auto_matcher, Report::first).mappings.size(), 1);
}

TEST(Auto, HandlesMoreEdgeLabelsThanItsMasksHaveSlots) {
  const std::string path = repeated("{0}-{1}:L{0}", 100);
  EXPECT_EQ(count(path, path).mappings.value(), 1);
}

TEST(Auto, CountsWithoutListing) {
  for (const int leaves : {100, 1000}) {
    const uint64_t n = leaves;
    const Tally tally = count(repeated("hub-{}", 5), repeated("hub-{}", leaves));
    EXPECT_EQ(tally.mappings.value(), n * (n - 1) * (n - 2) * (n - 3) * (n - 4));
    EXPECT_LT(tally.nodes, 10);
  }
}

TEST(Auto, SaysWhenACountExceeds64Bits) {
  const Tally fits = count(repeated("{}", 20), repeated("{}", 20));
  EXPECT_EQ(fits.mappings.value(), 2432902008176640000);
  EXPECT_FALSE(fits.mappings.overflowed());
  for (const bool unique : {false, true}) {
    const Tally tally = count(repeated("hub-{}", 30), repeated("hub-{}", 200), unique);
    EXPECT_TRUE(tally.mappings.overflowed());
    EXPECT_EQ(tally.mappings.value(), UINT64_MAX);
  }
  EXPECT_TRUE(count(repeated("{}", 21), repeated("{}", 21)).mappings.overflowed());
  EXPECT_EQ(count(repeated("{}", 21), repeated("{}", 21), true).mappings.value(), 1);
}

TEST(Auto, DoesNotTryEveryOrderOfEqualPieces) {
  // Eight triangles hold eight separate edges, not nine.
  const MatchCase one{pattern_from(graph_of(repeated("a{0}-b{0}", 9))),
                      graph_of(repeated("a{0}-b{0} b{0}-c{0} c{0}-a{0}", 8))};
  const Tally tally = one.run(make_auto_matcher, Report::graphs).tally;
  EXPECT_EQ(tally.mappings.value(), 0);
  EXPECT_LT(tally.nodes, 1000000);
}

}  // namespace
}  // namespace graphsieve::testing
