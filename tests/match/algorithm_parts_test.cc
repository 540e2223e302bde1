// What sets each published algorithm apart from the others.

#include <gmock/gmock.h>

#include <numeric>

#include "graph/generate/families.h"
#include "match/subgraph/algorithm.h"
#include "match/subgraph/bisection.h"
#include "match/subgraph/centred_colouring.h"
#include "match/subgraph/traverse_history.h"
#include "match/subgraph/vertex_orders.h"
#include "tests/match/match_case.h"
#include "tests/support/errors.h"

namespace graphsieve::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

Interrupt never;

PatternShape shape_of(const Graph& graph) { return {pattern_from(graph), false, never}; }

Graph mesh(const std::vector<uint64_t>& sides) {
  Dice dice(0);
  return mesh_graph(sides, 0, false, dice);
}

Graph star(uint32_t leaves) {
  std::string sketch;
  for (uint32_t leaf = 0; leaf < leaves; ++leaf) sketch += " hub-" + std::to_string(leaf);
  return graph_of(sketch);
}

// Keeps the figures of a matcher beyond its life.
class FigureKeeper final : public Matcher {
 public:
  FigureKeeper(std::unique_ptr<Matcher> matcher, Figures& figures)
      : matcher_(std::move(matcher)), figures_(figures) {}
  void match(PackedGraph graph, Tally& tally) override {
    matcher_->match(graph, tally);
    figures_ = matcher_->figures();
  }

 private:
  std::unique_ptr<Matcher> matcher_;
  Figures& figures_;
};

struct Counted : Tally {
  Figures figures;
};

Counted count(const Algorithm& algorithm, const Graph& pattern, const Graph& graph,
              Meaning meaning = Meaning::subgraph) {
  Figures figures;
  const auto make = [&](const MatchTask& task, Interrupt& interrupt) {
    return std::make_unique<FigureKeeper>(algorithm.make_matcher(task, interrupt), figures);
  };
  const Tally tally =
      MatchCase{pattern_from(pattern), graph, false, meaning}.run(make, Report::count).tally;
  return {tally, figures};
}

TEST(VertexOrders, DifferAsDescribed) {
  // 0 has degree 4, 5 has 3, 1 and 2 have 2.
  const auto shape = shape_of(graph_of("0-1 0-2 0-3 0-4 2-5 5-6 5-7 1-8"));
  EXPECT_THAT(degree_order(shape.shape(), never), ElementsAre(0, 5, 1, 2, 3, 4, 6, 7, 8));
  EXPECT_THAT(breadth_first_order(shape.shape(), never), ElementsAre(0, 1, 2, 3, 4, 5, 8, 6, 7));
  EXPECT_THAT(best_first_order(shape.shape(), never), ElementsAre(0, 1, 2, 5, 3, 4, 6, 7, 8));
}

TEST(TraverseHistory, ClosesShortCyclesFirstAndLeavesDeadEndsForLast) {
  // From 0: a tail of two, a leaf, a square and a triangle; and a piece apart.
  const auto shape = shape_of(graph_of("0-1 1-2 0-3 0-4 4-5 5-6 6-0 0-7 7-8 8-0 9-10"));
  EXPECT_THAT(traverse_history(shape.shape(), {}, never),
              ElementsAre(0, 7, 8, 4, 5, 6, 3, 1, 2, 9, 10));
  EXPECT_THAT(traverse_history(shape.shape(), std::vector<uint32_t>{5, 4}, never),
              ElementsAre(5, 4, 0, 6, 7, 8, 3, 1, 2, 9, 10));
}

TEST(Ullmann, RefinesAPathOutOfATreeBeforeSearching) {
  const Graph pattern = graph_of("a:A b:B c:B d:C a-b b-c c-d");
  const Graph graph = graph_of("1:A 2:B 3:B 4:B 5:C 1-2 2-3 3-4 4-5");
  EXPECT_EQ(count({UllmannOptions{}}, pattern, graph).nodes, 0);
  EXPECT_GT(count({Vf2Options{}}, pattern, graph).nodes, 0);
}

TEST(Ullmann, RefusesCopiesThatTheTrailDoesWithout) {
  const Graph path = mesh({1700});
  EXPECT_THAT(error_of([&] { count({UllmannOptions{}}, path, path); }),
              AllOf(HasSubstr("too large"), HasSubstr("auto")));
  EXPECT_EQ(count({UllmannPlusOptions{.refine_once = true}}, path, path, Meaning::exact).nodes,
            3400);
}

TEST(Vf2, MatchesAPathTooLongForRecursion) {
  const Graph path = mesh({50000});
  for (const Algorithm& algorithm : {Algorithm{Vf2Options{}}, Algorithm{Vf2UctOptions{}}}) {
    EXPECT_EQ(count(algorithm, path, path, Meaning::exact).mappings.value(), 2);
  }
}

TEST(Vf2Plus, MeetsTheDensePartFirst) {
  const Graph kite = graph_of("a-b b-c c-d d-e e-f f-g g-e");
  EXPECT_LT(10 * count({Vf2PlusOptions{}}, kite, mesh({9, 9})).nodes,
            count({Vf2Options{}}, kite, mesh({9, 9})).nodes);
}

TEST(Bisection, FindsTheBridgeBetweenTwoCliques) {
  Graph graph = clique(12);
  std::erase_if(graph.edges, [](const Edge& edge) {
    return edge.source % 2 != edge.target % 2 && edge.source + edge.target != 1;
  });
  const auto shape = shape_of(graph);
  for (uint64_t seed = 0; seed < 20; ++seed) {
    std::vector<uint32_t> part(12);
    std::iota(part.begin(), part.end(), 0);
    Bisection(shape.shape(), seed, never).halve(part);
    for (size_t i = 0; i < 6; ++i) EXPECT_EQ(part[i] % 2, part[0] % 2) << seed;
  }
}

TEST(Subsea, KeepsOneHistoryForEachOrbitOfArcs) {
  const auto histories = [](std::string_view pattern) {
    return count({SubseaOptions{}}, graph_of(pattern), clique(5)).figures.at("histories");
  };
  EXPECT_EQ(histories("a-b b-c c-d d-a"), 1);
  EXPECT_EQ(histories("a-b b-c c-d"), 3);
  EXPECT_EQ(histories("a:X a-b b-c c-d"), 6);
  EXPECT_THAT(error_of([] { count({SubseaOptions{}}, clique(100), clique(100)); }),
              AllOf(HasSubstr("4950 edges"), HasSubstr("auto")));
}

TEST(Subsea, LooksAheadIfAsked) {
  const Counted plain = count({SubseaOptions{}}, star(4), mesh({9, 9}));
  const Counted ahead = count({SubseaOptions{.look_ahead = true}}, star(4), mesh({9, 9}));
  EXPECT_EQ(ahead.mappings.value(), 7 * 7 * 24);
  EXPECT_LT(ahead.nodes, plain.nodes);
}

TEST(Vf2Uct, StaysWithinItsTreeAndFollowsItsSettings) {
  const auto run = [](const Vf2UctOptions& options) {
    Counted counted = count({options}, mesh({3, 3}), mesh({8, 8}));
    EXPECT_EQ(counted.mappings.value(), 6 * 6 * 8);
    return counted;
  };
  EXPECT_GT(run({}).figures.at("tree_nodes"), 40);
  EXPECT_LE(run({.tree_nodes = 40}).figures.at("tree_nodes"), 40);
  EXPECT_EQ(run({.seed = 1}).nodes, run({.seed = 1}).nodes);
  EXPECT_NE(run({.seed = 1}).nodes, run({.seed = 2}).nodes);
  EXPECT_NE(run({.exploration = 0}).figures, run({.exploration = 5}).figures);
  EXPECT_NE(run({.exploration = 0.1, .smoothing = true}).figures,
            run({.exploration = 0.1}).figures);
}

// By the definition, over every set of vertices.
bool is_centred(const SimpleGraph& graph, const CentredColouring& colouring, uint32_t p) {
  for (uint32_t set = 1; set < 1U << graph.vertex_count(); ++set) {
    uint32_t reached = set & -set;
    for (uint32_t before = 0; std::exchange(before, reached) != reached;) {
      for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
        if ((reached >> vertex & 1) == 0) continue;
        for (const uint32_t next : graph.neighbours(vertex)) reached |= set & 1U << next;
      }
    }
    if (reached != set) continue;
    std::vector<uint32_t> uses(colouring.count);
    for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
      uses[colouring.colours[vertex]] += set >> vertex & 1;
    }
    if (std::ranges::count(uses, 1) == 0 && uses.size() - std::ranges::count(uses, 0) < p) {
      return false;
    }
  }
  return true;
}

TEST(CentredColouring, MeetsTheDefinition) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    Dice dice(seed);
    const auto shape = shape_of(random_connected_graph(13, 0.05 * (seed % 6), false, dice));
    const uint32_t p = 2 + seed % 5;
    EXPECT_TRUE(is_centred(shape.shape(), centred_colouring(shape.shape(), p, 99, never), p))
        << seed;
  }
}

TEST(BoundedExpansion, ColoursAGridWithFewColours) {
  const Counted counted = count({BoundedExpansionOptions{}}, mesh({2, 2}), mesh({50, 50}));
  EXPECT_EQ(counted.mappings.value(), 49 * 49 * 8);
  EXPECT_LE(counted.figures.at("rounds"), 4);
  EXPECT_LT(counted.figures.at("colours"), 150);
}

TEST(BoundedExpansion, CountsWithoutListing) {
  const uint64_t n = 1000;
  EXPECT_EQ(count({BoundedExpansionOptions{}}, star(5), star(n)).mappings.value(),
            n * (n - 1) * (n - 2) * (n - 3) * (n - 4));
  EXPECT_TRUE(count({BoundedExpansionOptions{}}, star(7), star(n)).mappings.overflowed());
}

TEST(BoundedExpansion, RefusesLargePatternsAndManyColours) {
  EXPECT_THAT(error_of([] { count({BoundedExpansionOptions{}}, mesh({9}), mesh({20})); }),
              AllOf(HasSubstr("up to 8 vertices"), HasSubstr("--algorithm auto")));
  EXPECT_THAT(error_of([] { count({BoundedExpansionOptions{}}, clique(3), clique(300)); }),
              AllOf(HasSubstr("300 colours"), HasSubstr("--algorithm auto")));
}

}  // namespace
}  // namespace graphsieve::testing
