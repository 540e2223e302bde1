#include "match/common/solver.h"

#include <gmock/gmock.h>

#include <thread>

#include "graph/error.h"
#include "graph/packer.h"
#include "tests/match/common/reference.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::vector<CommonAlgorithm> algorithms_for(const CommonMeaning& meaning) {
  if (meaning.measure == Measure::edges) return {CommonAlgorithm::automatic};
  return {CommonAlgorithm::automatic, CommonAlgorithm::ilyashenko, CommonAlgorithm::partition,
          CommonAlgorithm::clique};
}

// A case in the solver's terms. The graph goes through its stored form, as it does in a server.
struct Prepared {
  explicit Prepared(const CommonCase& of) : query(of.query, of.directed, of.tells_rings, never) {
    const PackedRun run = pack({&of.graph, 1}, of.directed, never);
    graph = Relabeller(query, run.table, never).read(run.graphs[0], never);
  }

  Interrupt never;
  LabelledQuery query;
  LabelledGraph graph;
};

CommonSubgraph solved(const CommonCase& of, CommonAlgorithm algorithm = CommonAlgorithm::automatic,
                      uint32_t floor = 0) {
  Prepared pair(of);
  Incumbent incumbent(floor);
  return maximum_common_subgraph(pair.query, pair.graph, of.meaning, algorithm, incumbent,
                                 pair.never);
}

std::string text_of(const CommonCase& of) {
  return fmt::format("{} | {} | directed {} edges {} connected {} rings {} {}", sketch_of(of.query),
                     sketch_of(of.graph), of.directed, of.meaning.measure == Measure::edges,
                     of.meaning.connected, of.tells_rings, of.meaning.complete_rings);
}

CommonCase random_case(uint64_t seed, uint32_t least, uint32_t most) {
  Random random(seed);
  const Style style = random_style(random);
  CommonCase of;
  of.directed = style.directed;
  of.query = random_graph(random, style, between(random, least, most));
  of.graph = chance(random, 0.3) ? random_part(random, of.query, of.query.vertex_count(), 0.8)
                                 : random_graph(random, style, between(random, least, most));
  of.meaning = {seed % 2 == 0 ? Measure::vertices : Measure::edges, seed % 4 < 2};
  of.tells_rings = chance(random, 0.4);
  of.meaning.complete_rings = of.tells_rings && seed % 2 == 1 && chance(random, 0.7);
  if (of.tells_rings) {
    of.query = with_ring_marks(of.query);
    of.graph = with_ring_marks(of.graph);
  }
  return of;
}

CommonCase swapped(CommonCase of) {
  std::swap(of.query, of.graph);
  return of;
}

void expect_size(const CommonCase& of, uint32_t size) {
  for (const CommonAlgorithm algorithm : algorithms_for(of.meaning)) {
    for (const CommonCase& turn : {of, swapped(of)}) {
      const CommonSubgraph result = solved(turn, algorithm);
      ASSERT_EQ(fault_in(result, turn), "") << text_of(turn);
      ASSERT_EQ(result.size, size) << text_of(turn) << " by " << static_cast<int>(algorithm);
      ASSERT_EQ(result.upper_bound, size) << text_of(turn);
    }
  }
}

TEST(CommonSubgraph, KnownCases) {
  const auto expect = [](const char* a, const char* b, uint32_t vertices, uint32_t edges) {
    const bool directed = std::string_view(a).find('>') != std::string_view::npos;
    expect_size({graph_of(a), graph_of(b), directed, false, {Measure::vertices}}, vertices);
    expect_size({graph_of(a), graph_of(b), directed, false, {Measure::edges}}, edges);
  };
  expect("a-b b-c c-a", "h-x h-y h-z", 2, 2);
  expect("a-b a-b a-b", "x-y x-y", 1, 2);
  expect("a-a:red", "x-x:blue", 0, 0);
  expect("a>b b>a", "x>y y>z x>z", 1, 1);
  expect("h>a h>b", "a>h b>h", 2, 1);
  expect("a:C", "x", 0, 0);
}

TEST(CommonSubgraph, WithNoCommonEdgeGivesOneLikeVertex) {
  const CommonCase of{graph_of("a:C"), graph_of("x:O y:C x-y"), false, false, {Measure::edges}};
  EXPECT_THAT(solved(of).pairs, ::testing::ElementsAre(VertexPair{0, 1}));
}

TEST(CommonSubgraph, EqualsBruteForceInEveryMode) {
  for (uint64_t seed = 0; seed < 2400 && !HasFatalFailure(); ++seed) {
    const CommonCase of = random_case(seed, seed % 5 == 0 ? 1 : 4, 6);
    expect_size(of, brute_force_common_size(of));
  }
}

TEST(CommonSubgraph, AlgorithmsAndOrdersAgreeBeyondBruteForce) {
  for (uint64_t seed = 0; seed < 600 && !HasFatalFailure(); ++seed) {
    const CommonCase of = random_case(seed, 7, seed % 2 == 0 ? 14 : 9);
    expect_size(of, solved(of).size);
  }
}

// Past 64 vertices the sets are wider, and the signatures of `ilyashenko` wrap around.
TEST(CommonSubgraph, FindsAPlantedPartOfALargeGraph) {
  Random random(1);
  for (const uint32_t size : {70, 140, 400}) {
    const Style style{.directed = size == 140, .vertex_labels = size / 2, .edge_labels = 2};
    const Graph whole = random_graph(random, style, size);
    const Graph part = random_part(random, whole, size - 3, 1);
    expect_size({part, whole, style.directed, false, {Measure::vertices}}, size - 3);
    expect_size({part, whole, style.directed, false, {Measure::edges}}, part.edges.size());
  }
}

TEST(CommonSubgraph, AFloorHidesOnlyWhatIsBelowIt) {
  for (uint64_t seed = 0; seed < 400; ++seed) {
    const CommonCase of = random_case(seed, 5, 9);
    const uint32_t size = solved(of).size;
    ASSERT_EQ(solved(of, CommonAlgorithm::automatic, size).size, size) << text_of(of);
    ASSERT_EQ(solved(of, CommonAlgorithm::automatic, size + 1).upper_bound, size) << text_of(of);
  }
}

TEST(CommonSubgraph, StaysTrueWhereverItStops) {
  size_t unproven = 0;
  for (uint64_t seed = 0; seed < 120; ++seed) {
    const CommonCase of = random_case(seed, 9, seed % 2 == 0 ? 20 : 11);
    const uint32_t size = solved(of).size;
    Prepared pair(of);
    for (const uint64_t nodes : {1, 30, 4'100}) {
      CommonSolver solver(pair.query, of.meaning, CommonAlgorithm::automatic, pair.never);
      Incumbent incumbent;
      solver.load(pair.graph, incumbent);
      solver.solve(incumbent, nodes);
      const CommonSubgraph best =
          finished(incumbent.best(), pair.query, pair.graph, of.meaning.measure);
      ASSERT_EQ(fault_in(best, of), "") << text_of(of);
      ASSERT_GE(best.upper_bound, size) << text_of(of);
      unproven += best.size < best.upper_bound ? 1 : 0;
    }
  }
  EXPECT_GT(unproven, 100);
}

CommonSubgraph joined_by(size_t lanes, const CommonCase& of, CommonAlgorithm algorithm) {
  const Prepared pair(of);
  Incumbent incumbent;
  std::vector<std::thread> threads;
  threads.reserve(lanes);
  for (size_t lane = 0; lane < lanes; ++lane) {
    threads.emplace_back([&] {
      Interrupt yielding([] { std::this_thread::yield(); });
      CommonSolver solver(pair.query, of.meaning, algorithm, yielding);
      solver.load(pair.graph, incumbent);
      solver.join(incumbent, lanes > 1);
    });
  }
  for (std::thread& thread : threads) thread.join();
  incumbent.settle();
  return incumbent.best();
}

TEST(CommonSubgraph, LanesFindTheSameMappingAsOne) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    const CommonCase of = random_case(seed, 9, seed % 2 == 0 ? 15 : 11);
    for (const CommonAlgorithm algorithm : algorithms_for(of.meaning)) {
      ASSERT_EQ(joined_by(3, of, algorithm).pairs, joined_by(1, of, algorithm).pairs)
          << text_of(of);
    }
  }
}

Graph path_of(uint32_t vertices) {
  GraphBuilder builder;
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
    builder.add_vertex({});
    if (vertex != 0) builder.add_edge(vertex - 1, vertex, {});
  }
  return builder.finish();
}

TEST(CommonSubgraph, SolvesAtItsLimitAndRefusesBeyond) {
  const Graph longest = path_of(kMostCommonElements);
  for (const Measure measure : {Measure::vertices, Measure::edges}) {
    const CommonCase of{longest, longest, false, false, {measure, true}};
    EXPECT_EQ(solved(of).size, measure == Measure::edges ? 1023 : 1024);
  }
  EXPECT_THAT(
      [&] {
        solved({longest, path_of(1025)});
      },
      ThrowsMessage<Error>(HasSubstr("the graph has 1025 vertices")));
  EXPECT_THAT(
      [&] {
        solved({clique(50), longest, false, false, {Measure::edges}});
      },
      ThrowsMessage<Error>(HasSubstr("the query has 1225 edges")));
}

}  // namespace
}  // namespace graphsieve::testing
