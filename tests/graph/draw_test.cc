#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "graph/draw/excerpt.h"
#include "graph/printable.h"
#include "tests/support/brute_force.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

TEST(Highlight, CoversAMatchingEdgeForEachPatternEdge) {
  size_t checked = 0;
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Style style = random_style(random);
    const Graph graph = random_graph(random, style, between(random, 2, 6));
    const Pattern pattern =
        loosened(random, random_part(random, graph, between(random, 1, 4), 0.8));
    for (const Images& mapping : brute_force(pattern, graph, style.directed, Meaning::subgraph)) {
      const auto highlight = highlight_of(pattern, mapping, graph, style.directed);
      ASSERT_TRUE(highlight) << seed;
      EXPECT_EQ(highlight->vertices, mapping);
      Graph marked = graph;
      marked.edges.clear();
      for (const uint32_t edge : std::set(highlight->edges.begin(), highlight->edges.end())) {
        marked.edges.push_back(graph.edges[edge]);
      }
      EXPECT_THAT(brute_force(pattern, marked, style.directed, Meaning::induced),
                  ::testing::Contains(mapping))
          << seed;
      ++checked;
    }
  }
  EXPECT_GT(checked, 300);
}

TEST(Highlight, IsNothingInAGraphThatHasChanged) {
  const Pattern edge = pattern_from(graph_of("a>b"));
  EXPECT_FALSE(highlight_of(edge, Images{0, 2}, graph_of("1>2"), true));
  EXPECT_FALSE(highlight_of(edge, Images{1, 0}, graph_of("1>2"), true));
}

TEST(Excerpt, HasTheHighlightAndEveryEdgeAmongItsVertices) {
  for (const double density : {1.5, 8.0, 60.0}) {
    Random random(1);
    const Graph graph = random_graph(random, {.density = density, .parallels = 0.1}, 400);
    const Highlight highlight{{graph.edges[7].source, graph.edges[7].target}, {}, {7}};
    const Excerpt excerpt = excerpt_around(highlight, graph);
    const std::set shown(excerpt.vertices.begin(), excerpt.vertices.end());
    EXPECT_THAT(shown, ::testing::IsSupersetOf(highlight.vertices));
    EXPECT_THAT(shown.size(), ::testing::AllOf(::testing::Gt(4), ::testing::Le(16)));
    std::vector<uint32_t> among;
    for (uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
      if (shown.contains(graph.edges[edge].source) && shown.contains(graph.edges[edge].target)) {
        among.push_back(edge);
      }
    }
    EXPECT_THAT(excerpt.edges, ::testing::UnorderedElementsAreArray(among));
  }
}

TEST(Printable, SpellsOutWhatCouldSteerATerminal) {
  EXPECT_EQ(printable("é 蛋白 \\ <b>"), "é 蛋白 \\ <b>");
  EXPECT_EQ(printable("\x1b[2J\n\x7f\u009b"), R"(\x1b[2J\x0a\x7f\x9b)");
  EXPECT_EQ(printable("a\x9b é\xe2\x80"), R"(a\x9b é\xe2\x80)");
  EXPECT_EQ(printable("\u202ez\u202c\uffff"), R"(\u202ez\u202c\uffff)");
}

}  // namespace
}  // namespace graphsieve::testing
