#include <gmock/gmock.h>

#include "tests/server/answers.h"
#include "tests/support/brute_force.h"
#include "tests/support/errors.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

using ::testing::HasSubstr;

// The whole answer under REPORT_ALL, with each graph's mappings in ascending order.
std::vector<GraphHit> expected_hits(const Graph& query, const std::vector<Graph>& graphs,
                                    bool directed, const v1::MatchRequest& request) {
  const auto meaning = static_cast<Meaning>(request.meaning());
  std::vector<GraphHit> hits;
  for (Graph graph : graphs) {
    std::vector<Images> mappings;
    if (request.contained()) {
      for (Tag& tag : graph.tags) tag = Tag(tag.label());
      mappings = brute_force(pattern_from(graph), query, directed, meaning);
    } else {
      mappings = brute_force(pattern_from(query), graph, directed, meaning);
    }
    if (!mappings.empty()) hits.push_back({graph.id, mappings.size(), mappings});
  }
  return hits;
}

void expect_answer(const Answer& answer, std::vector<GraphHit> expected,
                   const v1::MatchRequest& request) {
  const bool is_many = request.report() == v1::REPORT_COUNT || request.report() == v1::REPORT_ALL;
  const uint64_t cap = !is_many                         ? 1
                       : request.limit_per_graph() != 0 ? request.limit_per_graph()
                                                        : UINT64_MAX;
  bool is_limited = request.limit() != 0 && expected.size() >= request.limit();
  if (is_limited) expected.resize(request.limit());
  ASSERT_EQ(answer.hits.size(), expected.size());
  uint64_t mappings = 0;
  for (size_t i = 0; i < expected.size(); ++i) {
    GraphHit hit = answer.hits[i];
    const uint64_t count = std::min(expected[i].count, cap);
    is_limited |= is_many && count == cap;
    mappings += count;
    EXPECT_EQ(hit.id, expected[i].id);
    EXPECT_EQ(hit.count, request.report() == v1::REPORT_GRAPHS ? 0 : count);
    std::ranges::sort(hit.mappings);
    EXPECT_TRUE(std::ranges::includes(expected[i].mappings, hit.mappings));
  }
  EXPECT_EQ(answer.summary.graphs(), expected.size());
  EXPECT_EQ(answer.summary.mappings(), mappings);
  EXPECT_EQ(answer.summary.status(), is_limited ? v1::STATUS_LIMIT : v1::STATUS_COMPLETE);
}

// Several segments, with deleted graphs in them.
std::vector<Graph> fill(const Served& served, const std::string& name, const Style& style,
                        Random& random) {
  std::vector<Graph> graphs(120);
  std::vector<std::string> deleted;
  for (size_t i = 0; i < graphs.size(); ++i) {
    graphs[i] = random_graph(random, style, between(random, 1, 6));
    graphs[i].id = std::to_string(i);
    if (chance(random, 0.2)) deleted.push_back(graphs[i].id);
  }
  served.create(name, style.directed);
  served.ingest(name, graphs, 13);
  served.client.remove(name, deleted);
  std::erase_if(graphs,
                [&](const Graph& graph) { return std::ranges::count(deleted, graph.id) != 0; });
  return graphs;
}

TEST(Match, EqualsBruteForceWhateverTheIndexAndThreads) {
  const Served served(4, {.segment_graphs = 48});
  for (uint64_t seed = 0; seed < 25 && !HasFailure(); ++seed) {
    Random random(seed);
    const Style style = random_style(random);
    const std::string name = "c" + std::to_string(seed);
    const std::vector<Graph> graphs = fill(served, name, style, random);
    for (int round = 0; round < 12; ++round) {
      std::vector<Graph> queries(between(random, 1, 4));
      for (Graph& query : queries) {
        query = random_part(random, graphs[random() % graphs.size()], between(random, 1, 5), 0.9);
      }
      auto request = request_for(name, queries, static_cast<v1::Report>(round % 4));
      request.set_meaning(static_cast<v1::Meaning>(between(random, 0, 3) % 3));
      request.set_contained(chance(random, 0.25));
      request.set_limit(chance(random, 0.3) ? between(random, 1, 30) : 0);
      request.set_limit_per_graph(chance(random, 0.3) ? 2 : 0);
      SCOPED_TRACE(::testing::Message() << "seed " << seed << ", round " << round);
      request.set_threads(1);
      const std::vector<Answer> serial = answers_to(request, served.client);
      request.set_threads(4);
      const std::vector<Answer> parallel = answers_to(request, served.client);
      request.set_skip_index(true);
      const std::vector<Answer> unfiltered = answers_to(request, served.client);
      for (size_t i = 0; i < queries.size(); ++i) {
        expect_answer(serial[i], expected_hits(queries[i], graphs, style.directed, request),
                      request);
        for (const Answer* other : {&parallel[i], &unfiltered[i]}) {
          EXPECT_EQ(other->hits, serial[i].hits);
          EXPECT_EQ(other->summary.status(), serial[i].summary.status());
        }
      }
    }
  }
}

TEST(Match, KeepsOrderAndLimitsAcrossManyBatches) {
  const Served served(3);
  served.create("c");
  served.ingest("c", std::vector<Graph>(6, clique(14)));
  auto request = request_for("c", {clique(5)}, v1::REPORT_ALL);
  request.set_limit(4);
  const Answer answer = answers_to(request, served.client).at(0);
  ASSERT_EQ(answer.hits.size(), 4);
  for (const GraphHit& hit : answer.hits) EXPECT_EQ(hit.mappings.size(), 14 * 13 * 12 * 11 * 10);
  EXPECT_EQ(answer.hits.back().id, "3");
  EXPECT_EQ(answer.summary.graphs(), 4);
}

TEST(Match, SearchesGraphsSentAlong) {
  const Served served(1);
  auto request = request_for("", {graph_of("a-b b-c")}, v1::REPORT_COUNT);
  for (const Graph& graph : {graph_of("1-2"), clique(3)}) {
    to_message(graph, *request.mutable_target()->mutable_inline_graphs()->add_graphs());
  }
  EXPECT_THAT(answers_to(request, served.client).at(0).hits,
              ::testing::ElementsAre(GraphHit{"1", 6}));
}

TEST(Match, RejectsAnInvalidPatternAloneOrWithTheCall) {
  const Served served(2);
  served.create("c");
  auto request = request_for("c", {Graph(), graph_of("a"), graph_of("a-b"), graph_of("a-b")});
  request.mutable_patterns(2)->set_direction(v1::DIRECTION_DIRECTED);
  request.mutable_patterns(3)->mutable_graph()->set_edge_targets(0, 7);
  try {
    answers_to(request, served.client);
    ADD_FAILURE();
  } catch (const CallError& error) {
    EXPECT_EQ(error.code(), grpc::INVALID_ARGUMENT);
    EXPECT_THAT(error.what(), HasSubstr("pattern 0: a pattern needs at least one vertex"));
  }
  request.set_skip_invalid_patterns(true);
  const std::vector<Answer> answers = answers_to(request, served.client);
  EXPECT_EQ(answers[1].summary.status(), v1::STATUS_COMPLETE);
  EXPECT_THAT(answers[2].rejection, HasSubstr("--undirected"));
  EXPECT_THAT(answers[3].rejection, HasSubstr("names vertex 7"));
}

TEST(Match, RefusesUnknownValues) {
  const Served served(1);
  served.create("c");
  auto request = request_for("c", {graph_of("a")}, static_cast<v1::Report>(9));
  EXPECT_THAT(error_of([&] { answers_to(request, served.client); }), HasSubstr("unknown value 9"));
  request = request_for("c", {graph_of("a")});
  request.set_timeout_seconds(-1);
  EXPECT_THAT(error_of([&] { answers_to(request, served.client); }), HasSubstr("timeout_seconds"));
}

TEST(Match, ParsesMoleculesThatComeAsText) {
  const Served served(1);
  served.create("m", false, v1::CONTENT_MOLECULES);
  Graph phenol;
  phenol.source = {SourceText::Format::smiles, "Oc1ccccc1", {}};
  EXPECT_EQ(served.ingest("m", {phenol, graph_of("a-b")}), 1);
  auto request = request_for("m", {});
  request.add_patterns()->set_smarts("[OH]c");
  EXPECT_EQ(answers_to(request, served.client).at(0).hits.size(), 1);
  request.add_patterns()->set_smiles("C1CC");
  try {
    answers_to(request, served.client);
    ADD_FAILURE();
  } catch (const CallError& error) {
    EXPECT_EQ(error.code(), grpc::INVALID_ARGUMENT);
    EXPECT_THAT(error.what(), HasSubstr("unclosed ring"));
  }
}

}  // namespace
}  // namespace graphsieve::testing
