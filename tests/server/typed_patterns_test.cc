#include <gmock/gmock.h>

#include <map>

#include "tests/server/answers.h"
#include "tests/support/brute_force.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

v1::MatchRequest typed(const std::string& text, v1::Report report = v1::REPORT_GRAPHS) {
  v1::MatchRequest request = request_for("c", {}, report);
  request.add_patterns()->set_text(text);
  request.set_skip_invalid_patterns(true);
  return request;
}

// Each mapping as "variable=name ...".
std::vector<std::string> named_mappings(v1::MatchRequest request, const Client& client) {
  request.set_with_vertex_names(true);
  std::vector<std::string> variables;
  std::vector<std::string> lines;
  client.match(request, [&](const v1::MatchResponse& response) {
    EXPECT_LT(response.ByteSizeLong(), 4 << 20);
    for (const v1::MatchResult& result : response.results()) {
      variables.insert(variables.end(), result.variables().begin(), result.variables().end());
      for_each_hit(result.hits(), [&](const Hit& hit) {
        for (uint64_t i = 0; i < hit.count; ++i) {
          std::string& line = lines.emplace_back();
          for (size_t vertex = 0; vertex < variables.size(); ++vertex) {
            line +=
                variables[vertex] + '=' + std::string(hit.name_of(hit.mapping(i)[vertex])) + ' ';
          }
        }
      });
    }
    return true;
  });
  return lines;
}

class Staff : public ::testing::Test {
 protected:
  Staff() {
    GraphBuilder staff;
    const auto add = [&](const char* name, const char* label, int64_t age) {
      return staff.add_vertex(Tag(label, {{"age", age}}), name);
    };
    const uint32_t ann = add("Ann", "Person", 41);
    const uint32_t bo = add("Bo", "Person", 30);
    const uint32_t cy = add("Cy", "Person", 52);
    const uint32_t unit = add("Unit", "Robot", 3);
    staff.add_edge(ann, bo, Tag("likes"));
    staff.add_edge(bo, cy, Tag("knows"));
    staff.add_edge(bo, unit, Tag("owns"));
    staff.add_edge(cy, ann, Tag("owes"));
    served.create("c", /*directed=*/true);
    served.ingest("c", {staff.finish()});
  }

  std::vector<std::string> hints_for(const v1::MatchRequest& request) const {
    const Answer answer = answers_to(request, served.client).at(0);
    return {answer.summary.hints().begin(), answer.summary.hints().end()};
  }

  Served served{2};
};

TEST_F(Staff, ResultsNameVariablesAndVertices) {
  EXPECT_THAT(
      named_mappings(typed("(a:Person {age > 30})-[:knows|likes]->(b:Person), (b)-->(c:!Robot)",
                           v1::REPORT_ALL),
                     served.client),
      ElementsAre("a=Ann b=Bo c=Cy "));
}

TEST_F(Staff, ALineNeedsItsDirectionStated) {
  v1::MatchRequest request = typed("(a:Robot)--(b)");
  EXPECT_THAT(answers_to(request, served.client).at(0).rejection, HasSubstr("column 10"));
  request = typed("(a)--(b:Robot)", v1::REPORT_ALL);
  request.mutable_patterns(0)->set_direction(v1::DIRECTION_DIRECTED);
  EXPECT_THAT(named_mappings(request, served.client), ElementsAre("a=Bo b=Unit "));
}

TEST_F(Staff, HintsAtWhatTheCollectionHasNeverSeen) {
  const std::map<std::string, std::string> cases{
      {"(:person)", R"(no vertex has the label "person"; did you mean "Person"?)"},
      {"(:!Robto)", R"(no vertex has the label "Robto"; did you mean "Robot"?)"},
      {"(:knows)", R"(no vertex has the label "knows"; the labels are Person, Robot)"},
      {"()-[:knows|liks]->()", R"(no edge has the label "liks"; did you mean "likes"?)"},
      {"()-[{age < 9}]->()", R"(no edge has an attribute "age")"},
      {"({age >= '30'})", R"(the vertex attribute "age" holds numbers, which take no quotes)"},
      {"(:Person {age: 31})", "the pattern asks for age = 31, which no vertex has"},
      {"(Robot)", "(Robot) is any vertex; for the label, write (:Robot)"},
      {"()-[owns]->()", "[owns] is any edge; for the label, write [:owns]"}};
  for (const auto& [text, hint] : cases) EXPECT_THAT(hints_for(typed(text)), ElementsAre(hint));
  EXPECT_THAT(hints_for(typed("(A:Robot {age > 99})-[:owns]->(B)")), IsEmpty());

  v1::MatchRequest request = request_for("c", {graph_of("a:Cat")});
  EXPECT_THAT(hints_for(request), ElementsAre(HasSubstr("\"Cat\"")));
  request.set_ignore_vertex_labels(true);
  EXPECT_THAT(hints_for(request), IsEmpty());
}

TEST(VertexNames, LongOnesAreSpreadOverResponses) {
  constexpr uint32_t kLeaves = 3000;
  const std::string padding(2000, '.');
  GraphBuilder star;
  star.add_vertex(Tag("hub"), "hub");
  std::vector<std::string> expected{"a= b= "};
  for (uint32_t leaf = 1; leaf <= kLeaves; ++leaf) {
    star.add_edge(0, star.add_vertex(Tag(), std::to_string(leaf) + padding), Tag());
    expected.push_back("a=hub b=" + std::to_string(leaf) + padding + ' ');
  }
  Graph nameless = graph_of("a:hub a-b");
  nameless.vertex_names.clear();
  const Served served(1);
  served.create("c");
  served.ingest("c", {nameless, star.finish()});
  std::vector<std::string> found =
      named_mappings(typed("(a:hub)--(b)", v1::REPORT_ALL), served.client);
  std::ranges::sort(found);
  std::ranges::sort(expected);
  EXPECT_TRUE(found == expected);
}

// With no tag on the vertices, or on the edges.
Graph blanked(Graph graph, bool vertices, bool edges) {
  const auto blank = static_cast<uint32_t>(graph.tags.size());
  graph.tags.emplace_back();
  for (uint32_t& tag : graph.vertex_tags) tag = vertices ? blank : tag;
  for (Edge& edge : graph.edges) edge.tag = edges ? blank : edge.tag;
  return graph;
}

std::vector<Graph> random_graphs(Random& random, const Style& style) {
  std::vector<Graph> graphs(40);
  for (Graph& graph : graphs) graph = random_graph(random, style, between(random, 1, 6));
  return graphs;
}

TEST(IgnoredLabels, MatchEqualsBruteForce) {
  const Served served(2);
  for (uint64_t seed = 0; seed < 36; ++seed) {
    Random random(seed);
    const Style style = random_style(random);
    const std::string name = "c" + std::to_string(seed);
    const std::vector<Graph> graphs = random_graphs(random, style);
    served.create(name, style.directed);
    served.ingest(name, graphs);
    const Graph query = random_graph(random, style, between(random, 2, 4));
    auto request = request_for(name, {query}, v1::REPORT_COUNT);
    request.set_ignore_vertex_labels(seed % 3 != 0);
    request.set_ignore_edge_labels(seed % 3 != 1);
    request.set_contained(seed % 2 == 0);
    request.set_meaning(seed % 4 < 2 ? v1::MEANING_SUBGRAPH : v1::MEANING_INDUCED);
    std::vector<GraphHit> expected;
    for (size_t id = 0; id < graphs.size(); ++id) {
      Graph sought = request.contained() ? graphs[id] : query;
      for (Tag& tag : sought.tags) tag = request.contained() ? Tag(tag.label()) : tag;
      const size_t count = brute_force(pattern_from(blanked(sought, seed % 3 != 0, seed % 3 != 1)),
                                       request.contained() ? query : graphs[id], style.directed,
                                       static_cast<Meaning>(request.meaning()))
                               .size();
      if (count != 0) expected.push_back({std::to_string(id), count});
    }
    EXPECT_EQ(answers_to(request, served.client).at(0).hits, expected) << seed;
  }
}

TEST(IgnoredLabels, RankAsIfThereWereNone) {
  const Served served(2);
  for (uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    Style style = random_style(random);
    style.vertex_labels = style.edge_labels = 3;
    const Graph query = random_graph(random, style, 5);
    const std::vector<Graph> graphs = random_graphs(random, style);
    const auto ranking = [&](bool by_flags) {
      const bool vertices = seed % 3 != 0;
      const bool edges = seed % 3 != 1;
      const auto prepared = [&](const Graph& graph) {
        return by_flags ? graph : blanked(graph, vertices, edges);
      };
      const std::string name = (by_flags ? "flags" : "blank") + std::to_string(seed);
      std::vector<Graph> stored(graphs.size());
      std::ranges::transform(graphs, stored.begin(), prepared);
      served.create(name, style.directed);
      served.ingest(name, stored);
      v1::CommonSubgraphRequest request;
      request.mutable_target()->set_collection(name);
      to_message(prepared(query), *request.add_patterns());
      request.set_maximize(seed % 2 == 0 ? v1::MEASURE_EDGES : v1::MEASURE_VERTICES);
      request.set_top(5);
      request.set_ignore_vertex_labels(by_flags && vertices);
      request.set_ignore_edge_labels(by_flags && edges);
      std::vector<std::pair<std::string, uint32_t>> sizes;
      served.client.common_subgraph(request, [&](const v1::CommonSubgraphResponse& response) {
        for (const auto& hit : response.results(0).hits())
          sizes.emplace_back(hit.graph_id(), hit.size());
        return true;
      });
      EXPECT_EQ(sizes.size(), 5);
      return sizes;
    };
    EXPECT_EQ(ranking(true), ranking(false)) << seed;
  }
}

TEST(Explain, AccountsForEveryGraphWhateverTheThreads) {
  const Served served(3, {.segment_graphs = 700});
  Random random(5);
  std::vector<Graph> graphs(2000);
  for (Graph& graph : graphs) graph = molecule_like(random, between(random, 4, 14));
  served.create("c");
  served.ingest("c", graphs, 350);
  served.client.remove("c", {"3", "1500"});
  const auto filters_of = [&](const v1::MatchRequest& request) {
    const v1::MatchSummary summary = answers_to(request, served.client).at(0).summary;
    std::vector<uint64_t> left;
    for (const auto& filter : summary.explanation().filters()) left.push_back(filter.graphs());
    uint64_t planned = 0;
    for (const auto& strategy : summary.explanation().strategies()) planned += strategy.graphs();
    EXPECT_TRUE(std::ranges::is_sorted(left, std::greater()));
    EXPECT_EQ(left.at(0), 1998);
    EXPECT_EQ(left.at(left.size() - 2), summary.candidates());
    EXPECT_EQ(left.back(), summary.graphs());
    EXPECT_GE(planned, summary.graphs());
    return left;
  };
  for (uint32_t edges = 1; edges < 9; ++edges) {
    auto request = request_for("c", {connected_part(random, graphs[edges * 100], edges)});
    EXPECT_FALSE(answers_to(request, served.client).at(0).summary.has_explanation());
    request.set_explain(true);
    request.set_threads(1);
    const std::vector<uint64_t> serial = filters_of(request);
    EXPECT_GT(serial.size(), 2);
    request.set_threads(3);
    EXPECT_EQ(filters_of(request), serial);
    request.set_skip_index(true);
    EXPECT_THAT(filters_of(request), ElementsAre(1998, serial.back()));
  }
}

}  // namespace
}  // namespace graphsieve::testing
