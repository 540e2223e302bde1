#include "match/subgraph/dense_search.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "graph/packer.h"
#include "match/subgraph/algorithm.h"
#include "match/subgraph/probe_search.h"
#include "tests/match/forced_strategy.h"
#include "tests/match/thread_crew.h"

namespace graphsieve::testing {
namespace {

constexpr double kForEver = 1e30;

struct Variant {
  std::string name;
  DenseSettings settings;
};

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest looks for this name.
void PrintTo(const Variant& variant, std::ostream* out) { *out << variant.name; }

const std::vector<Variant> kVariants{
    {"OrderedWalk", {.patience = kForEver, .work_alone = 0}},
    {"ForwardChecking", {.patience = 0, .work_alone = 0}},
    // The walk ends after a few nodes, and every few failures bring a restart.
    {"Restless", {.patience = 0.02, .stretch = 1, .work_alone = 0, .failures_in_first_run = 1}}};

std::unique_ptr<Matcher> make_reference(const MatchTask& task, Interrupt& interrupt) {
  return matcher_for(Vf2PlusOptions(), task, interrupt);
}

uint64_t count(const MatchCase& one, const MakeMatcher& make, uint64_t limit = 0) {
  return one.run(make, Report::count, false, limit).tally.mappings.value();
}

Graph simple_random_graph(Random& random, uint32_t vertices, double edge_chance) {
  std::string sketch;
  for (uint32_t a = 0; a < vertices; ++a) sketch += fmt::format("{} ", a);
  for (uint32_t a = 0; a < vertices; ++a) {
    for (uint32_t b = 0; b < a; ++b) {
      if (chance(random, edge_chance)) sketch += fmt::format("{}-{} ", a, b);
    }
  }
  return graph_of(sketch);
}

class Dense : public ::testing::TestWithParam<Variant> {
 protected:
  static MakeMatcher make() { return forced<DenseSearch>(GetParam().settings); }
};

TEST_P(Dense, FollowsTheTableOfMeanings) { expect_table_of_meanings(make()); }

TEST_P(Dense, EqualsBruteForce) {
  for (uint64_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    MatchCase::random(seed).expect_brute_force_answers(make());
  }
}

TEST_P(Dense, EqualsVf2BeyondBruteForce) {
  uint64_t matched = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    const MatchCase one = MatchCase::random(seed, 10, 18);
    const uint64_t expected = count(one, make_reference, 5000);
    ASSERT_EQ(count(one, make(), 5000), expected) << seed;
    ASSERT_EQ(one.run(make(), Report::first).mappings.size(), expected != 0 ? 1 : 0) << seed;
    matched += expected != 0 ? 1 : 0;
  }
  EXPECT_GT(matched, 200);
}

// Near the threshold, where mappings are few and a wrong nogood would lose the last of them.
TEST_P(Dense, DecidesAndCountsHardRandomPairs) {
  std::array<int, 2> answers{};
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const bool is_induced = seed % 2 == 0;
    const MatchCase one{pattern_from(simple_random_graph(random, 9, is_induced ? 0.45 : 0.65)),
                        simple_random_graph(random, is_induced ? 26 : 22, is_induced ? 0.45 : 0.36),
                        false, is_induced ? Meaning::induced : Meaning::subgraph};
    const std::vector<Images> all = one.run(make_reference, Report::all).mappings;
    ASSERT_EQ(count(one, make()), all.size()) << seed;
    const std::vector<Images> first = one.run(make(), Report::first).mappings;
    ASSERT_EQ(first.size(), all.empty() ? 0 : 1) << seed;
    ASSERT_TRUE(std::ranges::includes(all, first)) << seed;
    ++answers[first.size()];
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 10);
}

TEST_P(Dense, AgreesAtEveryRowWidthAndInstructionSet) {
  for (const uint32_t vertices : {60, 70, 200, 300, 600, 1100}) {
    for (const Meaning meaning : {Meaning::subgraph, Meaning::induced}) {
      Random random(vertices);
      const Graph graph = random_graph(random, {.directed = true, .density = 2}, vertices);
      const MatchCase one{pattern_from(connected_part(random, graph, 4)), graph, true, meaning};
      const std::vector<Images> expected = one.run(make_reference, Report::all).mappings;
      ASSERT_FALSE(expected.empty());
      DenseSettings settings = GetParam().settings;
      for (const auto set :
           {InstructionSet::portable, InstructionSet::avx2, InstructionSet::avx512}) {
        if (set > best_instruction_set()) continue;
        SCOPED_TRACE(fmt::format("{} vertices, set {}", vertices, static_cast<int>(set)));
        settings.instructions = set;
        EXPECT_EQ(one.run(forced<DenseSearch>(settings), Report::all).mappings, expected);
        EXPECT_EQ(count(one, forced<DenseSearch>(settings)), expected.size());
      }
    }
  }
}

TEST_P(Dense, KeepsLongInducedPatternsApart) {
  std::string path;
  for (int i = 0; i < 29; ++i) path += fmt::format("{}-{} ", i, i + 1);
  std::string ring = "0-39 5-33 ";
  for (int i = 0; i < 39; ++i) ring += fmt::format("{}-{} ", i, i + 1);
  MatchCase one{pattern_from(graph_of(path)), graph_of(ring), false, Meaning::induced};
  const uint64_t induced = count(one, make());
  EXPECT_EQ(induced, count(one, make_reference));
  one.meaning = Meaning::subgraph;
  EXPECT_LT(induced, count(one, make()));
}

// Vertices may not map to multiples of three, and if it judges, the first must map below the last.
class NoThirds final : public Conditions {
 public:
  explicit NoThirds(bool judges) : judges_(judges) {}
  void begin(PackedGraph /*graph*/) override {}
  bool guards(uint32_t /*vertex*/) const override { return true; }
  bool admits(uint32_t /*vertex*/, uint32_t image) override { return image % 3 != 0; }
  bool judges_mappings() const override { return judges_; }
  bool accepts(Mapping mapping) override { return !judges_ || mapping.front() <= mapping.back(); }

 private:
  bool judges_;
};

void expect_conditions_honoured(const MakeMatcher& make) {
  size_t kept = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    const MatchCase one = MatchCase::random(seed, 4, 10);
    NoThirds conditions(seed % 2 == 0);
    std::vector<Images> expected = brute_force(one.pattern, one.graph, one.directed, one.meaning);
    std::erase_if(expected, [&](const Images& images) {
      return !conditions.accepts(images) ||
             !std::ranges::all_of(images, [&](uint32_t v) { return conditions.admits(0, v); });
    });
    const auto guarded = [&](MatchTask task, Interrupt& interrupt) {
      task.conditions = &conditions;
      return make(task, interrupt);
    };
    ASSERT_EQ(one.run(guarded, Report::all).mappings, expected) << seed;
    ASSERT_EQ(count(one, guarded), expected.size()) << seed;
    ASSERT_EQ(one.run(guarded, Report::first).mappings.size(), expected.empty() ? 0 : 1) << seed;
    kept += expected.size();
  }
  EXPECT_GT(kept, 300);
}

TEST_P(Dense, HonoursConditions) { expect_conditions_honoured(make()); }

TEST_P(Dense, StopsWhenInterrupted) {
  Random random(1);
  const MatchCase one{pattern_from(simple_random_graph(random, 30, 0.6)),
                      simple_random_graph(random, 150, 0.5)};
  int checks = 0;
  Interrupt impatient([&] {
    if (++checks == 30) throw Interrupted{};
  });
  const auto interrupted = [&](const MatchTask& task, Interrupt&) {
    return make()(task, impatient);
  };
  EXPECT_THROW(one.run(interrupted, Report::graphs), Interrupted);
}

// Keeps the mappings in the order they come.
struct Sequence final : MappingSink {
  void take(Mapping mapping) override {
    images.insert(images.end(), mapping.begin(), mapping.end());
  }
  std::vector<uint32_t> images;
};

TEST_P(Dense, GivesTheSameAnswersOnSeveralThreads) {
  DenseSettings settings = GetParam().settings;
  settings.stretch = 256;
  size_t recruited = 0;
  uint64_t found = 0;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    // A ring with chords: many nodes for each mapping, and mappings all over the tree.
    const MatchCase one{
        pattern_from(graph_of("a-b b-c c-d d-e e-f f-g g-h h-a a-d b-f c-g e-h a-f")),
        simple_random_graph(random, 120, 0.1 + 0.01 * static_cast<double>(seed))};
    for (const Report report : {Report::graphs, Report::first, Report::count, Report::all}) {
      const auto answer = [&](Crew* crew) {
        Sequence sequence;
        // However busy the machine is, the recruits get time to ask for work.
        Interrupt interrupt([crew, checks = 0]() mutable {
          if (crew != nullptr && ++checks < 40)
            std::this_thread::sleep_for(std::chrono::microseconds(500));
        });
        const auto joined = [&](MatchTask task, Interrupt&) {
          task.sink = &sequence;
          task.crew = crew;
          return forced<DenseSearch>(settings)(task, interrupt);
        };
        const uint64_t mappings = one.run(joined, report).tally.mappings.value();
        found += mappings;
        return std::pair(mappings, sequence.images);
      };
      ThreadCrew crew;
      ASSERT_TRUE(answer(&crew) == answer(nullptr)) << seed << ", " << static_cast<int>(report);
      recruited += crew.recruited();
    }
  }
  EXPECT_GT(recruited, 8);
  EXPECT_GT(found, 1000);
}

INSTANTIATE_TEST_SUITE_P(All, Dense, ::testing::ValuesIn(kVariants),
                         ::testing::PrintToStringParamName());

TEST(Probe, EqualsBruteForce) {
  for (uint64_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    MatchCase::random(seed).expect_brute_force_answers(forced<ProbeSearch>());
  }
}

TEST(Probe, HonoursConditions) { expect_conditions_honoured(forced<ProbeSearch>()); }

// The strategies that `auto` uses, in order, on a case that has a mapping.
std::string strategies_for(const MatchCase& one, Report report) {
  Interrupt never;
  const PackedRun run = pack({&one.graph, 1}, one.directed, never);
  const PatternShape shape(one.pattern, one.directed, never);
  const AllowedKinds allowed = shape.allowed_in(run.table, one.meaning, never);
  const auto matcher = make_auto_matcher({{shape.shape(), &allowed}, report}, never);
  Tally tally;
  matcher->match(run.graphs[0], tally);
  EXPECT_NE(tally.mappings.value(), 0);
  std::string names;
  for (const PlanNote& note : matcher->plan_notes()) names += note.strategy + " ";
  return names;
}

TEST(Planner, GoesByThePatternAndTheGraph) {
  Random random(1);
  const Pattern ring = pattern_from(graph_of("a-b b-c c-d d-e e-a"));
  EXPECT_EQ(strategies_for({ring, clique(30)}, Report::graphs), "small ");
  EXPECT_EQ(strategies_for({ring, clique(40)}, Report::count), "small dense ");

  const Graph dense = simple_random_graph(random, 300, 0.2);
  const Pattern part = pattern_from(random_part(random, dense, 100, 1));
  EXPECT_EQ(strategies_for({ring, dense}, Report::graphs), "probe ");
  EXPECT_EQ(strategies_for({part, dense, false, Meaning::induced}, Report::graphs), "probe dense ");
  EXPECT_EQ(strategies_for({pattern_from(clique(3)), dense}, Report::count), "motif ");
  EXPECT_EQ(strategies_for({pattern_from(dense), dense, false, Meaning::exact}, Report::count),
            "refinement ");

  const Graph large = random_graph(random, {.density = 2}, 20000);
  const Pattern path = pattern_from(graph_of("a-b b-c c-d d-e"));
  EXPECT_EQ(strategies_for({path, large}, Report::graphs), "sparse ");
}

TEST(ForwardChecking, CountsImagesToRefuteWhatWouldTakeEveryPermutation) {
  // Below the hub, twelve distinct branches compete for eleven places, whichever image it takes.
  std::string pattern = "hub:h ";
  std::string graph = "left:h right:h ";
  for (int i = 0; i < 12; ++i) pattern += fmt::format("{0}:x hub-{0} end{0}:L{0} {0}-end{0} ", i);
  for (int i = 0; i < 22; ++i) {
    graph += fmt::format("{0}:x {1}-{0} {1}-spare{0} ", i, i < 11 ? "left" : "right");
    for (int end = 0; end < 12; ++end) {
      graph += fmt::format("e{0}_{1}:L{1} {0}-e{0}_{1} ", i, end);
      graph += fmt::format("e{0}_{1}-spare{0} ", i, end);
    }
  }
  const Tally tally = MatchCase{pattern_from(graph_of(pattern)), graph_of(graph)}
                          .run(forced<DenseSearch>(DenseSettings{.patience = 0}), Report::graphs)
                          .tally;
  EXPECT_EQ(tally.mappings.value(), 0);
  EXPECT_LE(tally.nodes, 2);
}

}  // namespace
}  // namespace graphsieve::testing
