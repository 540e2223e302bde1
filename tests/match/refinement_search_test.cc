#include "match/subgraph/refinement_search.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <numeric>

#include "match/subgraph/algorithm.h"
#include "tests/match/forced_strategy.h"

namespace graphsieve::testing {
namespace {

const MakeMatcher kRefinement = forced<RefinementSearch>();

Graph shuffled(Graph graph, Random& random) {
  std::vector<uint32_t> places(graph.vertex_count());
  std::iota(places.begin(), places.end(), 0);
  std::ranges::shuffle(places, random);
  const std::vector<uint32_t> tags = graph.vertex_tags;
  for (uint32_t vertex = 0; vertex < tags.size(); ++vertex) {
    graph.vertex_tags[places[vertex]] = tags[vertex];
  }
  for (Edge& edge : graph.edges) edge = {places[edge.source], places[edge.target], edge.tag};
  return graph;
}

MatchCase pair_of(const std::string& pattern, const std::string& graph, uint64_t seed = 0) {
  Random random(seed);
  return {pattern_from(shuffled(graph_of(pattern), random)), shuffled(graph_of(graph), random),
          pattern.find('>') != std::string::npos, Meaning::exact};
}

// Each vertex is joined to those that lie `steps` further round a ring.
std::string circulant(const std::string& name, uint32_t size, const std::vector<uint32_t>& steps) {
  std::string sketch;
  for (uint32_t vertex = 0; vertex < size; ++vertex) {
    for (const uint32_t step : steps) {
      if (2 * step == size && vertex >= step) continue;
      sketch += fmt::format("{0}_{1}-{0}_{2} ", name, vertex, (vertex + step) % size);
    }
  }
  return sketch;
}

// Every vertex has two arcs out and two in, so refinement alone tells none apart.
std::string regular(Random& random, uint32_t size) {
  std::string sketch;
  std::vector<uint32_t> targets(size);
  std::iota(targets.begin(), targets.end(), 0);
  for (int round = 0; round < 2; ++round) {
    std::ranges::shuffle(targets, random);
    for (uint32_t v = 0; v < size; ++v) sketch += fmt::format("{}>{} ", v, targets[v]);
  }
  return sketch;
}

Tally count(const MatchCase& one) { return one.run(kRefinement, Report::count).tally; }

TEST(Refinement, EqualsBruteForce) {
  for (uint64_t seed = 0; seed < 2500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Style style = random_style(random);
    // An unlabelled vertex among labelled ones is a wildcard, which another strategy takes.
    style.unlabelled = style.attributes = 0;
    const Graph graph = random_graph(random, style, between(random, 1, 7));
    Graph other = shuffled(graph, random);
    if (!other.edges.empty() && chance(random, 0.3)) {
      other.edges[0].target = between(random, 0, other.vertex_count() - 1);
    }
    MatchCase{pattern_from(other), graph, style.directed, Meaning::exact}
        .expect_brute_force_answers(kRefinement);
  }
}

TEST(Refinement, EqualsVf2OnUnionsOfRegularPieces) {
  const MakeMatcher reference = [](const MatchTask& task, Interrupt& interrupt) {
    return matcher_for(Vf2PlusOptions(), task, interrupt);
  };
  std::array<int, 2> answers{};
  for (uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto sketch = [&] {
      const uint32_t first = between(random, 9, 10);
      return circulant("a", first, {1, between(random, 2, 4)}) +
             circulant("b", 20 - first, {1, between(random, 2, 4)});
    };
    const std::string pattern = sketch();
    const MatchCase one = pair_of(pattern, seed % 3 == 0 ? pattern : sketch(), seed);
    const uint64_t expected = one.run(reference, Report::count, false, 9999).tally.mappings.value();
    ASSERT_EQ(one.run(kRefinement, Report::count, false, 9999).tally.mappings.value(), expected);
    if (expected < 1000) {
      ASSERT_EQ(one.run(kRefinement, Report::all).mappings,
                one.run(reference, Report::all).mappings);
    }
    ++answers[expected != 0 ? 1 : 0];
  }
  EXPECT_GT(std::min(answers[0], answers[1]), 40);
}

TEST(Refinement, TellsLargeRegularGraphsApart) {
  Random random(1);
  const std::string sketch = regular(random, 1000);
  EXPECT_EQ(count(pair_of(sketch, sketch)).mappings.value(), 1);
  const std::string ring = circulant("a", 1000, {1});
  const Tally halves = count(pair_of(ring, circulant("a", 500, {1}) + circulant("b", 500, {1})));
  EXPECT_EQ(halves.mappings.value(), 0);
}

TEST(Refinement, CountsByOrbits) {
  const std::string ring = circulant("a", 20000, {1});
  const Tally tally = count(pair_of(ring, ring));
  EXPECT_EQ(tally.mappings.value(), 40000);
  EXPECT_LT(tally.nodes, 50);

  std::string triangles;
  for (int i = 0; i < 10; ++i) triangles += circulant(std::to_string(i), 3, {1});
  EXPECT_EQ(count(pair_of(triangles, triangles)).mappings.value(), uint64_t{3628800} * 60466176);

  const MatchCase complete{pattern_from(clique(21)), clique(21), false, Meaning::exact};
  EXPECT_TRUE(count(complete).mappings.overflowed());
}

TEST(Refinement, DoesNotTryEveryOrderOfEqualPieces) {
  // All have six vertices of degree three: one prism hides among complete bipartite graphs.
  std::string pieces;
  for (int i = 0; i < 12; ++i) pieces += circulant(std::to_string(i), 6, {1, 3});
  const std::string plain = pieces + circulant("last", 6, {1, 3});
  const std::string odd = pieces + circulant("last", 6, {2, 3});
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const Tally tally =
        count(seed % 2 == 0 ? pair_of(plain, odd, seed) : pair_of(odd, plain, seed));
    EXPECT_EQ(tally.mappings.value(), 0);
    EXPECT_LT(tally.nodes, 100000);
    EXPECT_EQ(pair_of(odd, odd, seed).run(kRefinement, Report::first).mappings.size(), 1);
  }
}

}  // namespace
}  // namespace graphsieve::testing
