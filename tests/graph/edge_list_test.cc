#include <gmock/gmock.h>

#include <set>

#include "tests/support/errors.h"
#include "tests/support/read_text.h"

namespace graphsieve::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Cases = std::vector<std::pair<const char*, const char*>>;

std::string refusal_of(const std::string& text, const ReadOptions& options = {}) {
  return error_of([&] { read_text(text, options, "f.edges"); });
}

TEST(EdgeList, ReadsEveryLayoutWithoutAWord) {
  for (const auto& [text, details] : Cases{
           {"0 1\n1 2\n", "| 0 1 2 0-1 1-2"},
           {"source,target\n", ""},
           {"a b", "| a b a-b"},
           {"0 1 {'k'é: 1}", "| 0 1 0-1{'k'é=1}"},
           {"a,b\n\n\n", "| a b a-b"},
           {"1,2,item # 5\n", "| 1 2 1-2:item # 5"},
           {"u v\nv w\n", "| u v w u-v v-w"},
           {"n1 n2\nn3 n4\n", "| n1 n2 n3 n4 n1-n2 n3-n4"},
           {"AA AB\nAB AC\n", "| AA AB AC AA-AB AB-AC"},
           {"CO NO\nNO CN\n", "| CO NO CN CO-NO NO-CN"},
           {"source target\ntarget sink\n", "| source target sink source-target target-sink"},
           {"90000000000 5\n5 5\n", "| 90000000000 5 90000000000-5 5-5"},
           {"0\t1\n1 2\n2\t\t0 # back\n", "| 0 1 2 0-1 1-2 2-0"},
           {"0,1 # one\n1, 2\n", "| 0 1 2 0-1 1-2"},
           {"a b red\nb c\nc a #\n", "| a b c a-b:red b-c c-a:#"},
           {"0 1 0.5\n1 2 2\n", "| 0 1 2 0-1{weight=0.5} 1-2{weight=2}"},
           {"0 1 x 17\n", "| 0 1 0-1:x{column 4=17}"},
           {"a -- b;\nb -- c;\n", "| a b c a-b b-c"},
           {"New York,Los Angeles\nLos Angeles,\"Washington, D.C.\"\n",
            "| New York Los Angeles Washington, D.C. New York-Los Angeles Los Angeles-Washington, "
            "D.C."},
           {"#tea,#milk\n#milk,#sugar\n", "| #tea #milk #sugar #tea-#milk #milk-#sugar"},
           {"0 1 {}\n1 2 {'label': 'a, b', 'w': 1.5, 'on': True}\n",
            "| 0 1 2 0-1 1-2:a, b{on=true,w=1.5}"},
           {"Weight;To;From\n1,5;b;a\n", "| a b a-b{Weight=1.5}"},
           {",source,target,type\n0,a,b,knows\n", "| a b a-b:knows"},
           {"protein1 protein2 zip\nTP53 MDM2 007\n", "| TP53 MDM2 TP53-MDM2{zip=\"007\"}"},
           {"# src dst year\n0 1 1999\n", "| 0 1 0-1{year=1999}"},
           {"sep=;\nfrom;to;label\na;b;\"x\ny\"\n;;\nfrom;to;label\nb;c;\n",
            "| a b c a-b:x\ny b-c"},
           {"0 1\n1 0\n1 1\n", "| 0 1 0-1 1-1"},
       }) {
    const ReadText read = read_text(text);
    EXPECT_EQ(read.details, details) << text;
    EXPECT_THAT(read.warnings, IsEmpty()) << text;
  }
}

TEST(EdgeList, TakesTheDirectionThatTheFileStates) {
  EXPECT_EQ(read_text("0 1\n").directed, std::nullopt);
  EXPECT_EQ(read_text("# Undirected graph: a.txt\n0 1\n").directed, false);
  EXPECT_EQ(read_text("a -> b\n").directed, true);
  EXPECT_EQ(read_text("# Directed graph: a.txt\n0 1\n1 0\n").details, "| 0 1 0-1 1-0");
  const std::string gephi = "Source,Target,Type,Label\na,b,Directed,x\n";
  EXPECT_EQ(read_text(gephi).directed, true);
  EXPECT_EQ(read_text(gephi).details, "| a b a-b:x");
  EXPECT_THAT(refusal_of(gephi + "b,c,Undirected,x\n"),
              HasSubstr(":3: some edges have a direction"));
  EXPECT_EQ(read_text(gephi + "b,c,Undirected,x\n", {.directed = true, .overrides_direction = true})
                .details,
            "| a b c a-b:x b-c:x c-b:x");
}

TEST(EdgeList, SaysWhatItHadToGuess) {
  for (const auto& [text, warning] : Cases{
           {"0 1\n0 1\n1 2\n", "merged 1 repeated edge"},
           {"buyer seller\n0 1\n", R"(read as a header, with edges from "buyer" to "seller")"},
           {"My own network\n0 1\n", "ignored \"My own network\""},
           {"person,friend\nann,bob\nbob,cy\n", "if it is a header, say --header"},
           {"3 2\n0 1\n1 2\n", "may give the numbers of vertices and edges"},
           {"ann knows bob\nbob likes cy\n", "say --target-column 3"},
           {"ann,bob\n#bob,cy\nbob,dee\n", "file:2: lines that begin with # are comments"},
           {"ann,bob\nBob,ann\n", R"("bob" and "Bob" are read as two vertices)"},
           {"Jos\u00e9,a\na,Jose\u0301\n", "has its accent as a character of its own"},
           {"from;to;w\na;b;1,5\nb;c;2.000\n",
            R"(file:3: "2.000" under "w" is read with a decimal point)"},
           {"1 2\n2.0 3\n", R"("2" and "2.0" are read as two)"},
           {"0 1\n1 2\n2 3\n3 4\nTotal 4\n", "file:5: \"Total\" is read as a vertex"},
           {"from,to,w\na,b,1\nb,c,\"1,500\"\n", R"(file:3: "1,500" under "w" is kept as text)"},
       }) {
    EXPECT_THAT(read_text(text).warnings, Contains(HasSubstr(warning))) << text;
  }
}

TEST(EdgeList, RefusesWhatItWouldMisread) {
  for (const auto& [text, refusal] : Cases{
           {"0 1\n1\n2 3\n", "f.edges:2: the row has no vertex in column 2"},
           {"a b\nb c\nc is two words\n", "f.edges:3: the row has 4 cells"},
           {"from,to\na,b\nSmith, J.,b\n", "f.edges:3: the row has 3 cells"},
           {"a,b\nb,\"c\n", "f.edges:2: a quote is not closed"},
           {"0,1,1\n1,0,1\n1,1,0\n", "an adjacency matrix"},
           {"Id,Label\n1,A\n2,B\n", "--vertex-table"},
           {"%%MatrixMarket matrix coordinate\n2 2 1\n1 2\n", "Matrix Market"},
       }) {
    EXPECT_THAT(refusal_of(text), HasSubstr(refusal)) << text;
  }
  EXPECT_THAT(refusal_of("a,b\n", {.source_column = "x"}), HasSubstr("no column \"x\""));
}

TEST(EdgeList, FlagsSettleEachDoubt) {
  std::string counted = "13 12\n";
  for (int vertex = 0; vertex < 12; ++vertex) counted += fmt::format("{} {}\n", vertex, vertex + 1);
  EXPECT_THAT(refusal_of(counted), HasSubstr("say --header if so"));
  EXPECT_EQ(read_text(counted, {.has_header = true}).graphs.at(0).edges.size(), 12);
  EXPECT_EQ(read_text(counted, {.has_header = false}).graphs.at(0).edges.size(), 13);
  EXPECT_EQ(read_text("a knows b\n", {.target_column = "3"}).details, "| a b a-b:knows");
  EXPECT_EQ(read_text("k,boss,aide\n1,a,b\n",
                      {.edge_label = "K", .source_column = "boss", .target_column = "aide"})
                .details,
            "| a b a-b:1");
  EXPECT_EQ(read_text("0 1 7\n", {.edge_label = "none"}).details, "| 0 1 0-1{column 3=7}");
  EXPECT_EQ(read_text("from,to,label,k\na,b,x,y\n", {.edge_label = "k"}).details,
            "| a b a-b:y{label=\"x\"}");
}

ReadText read_with_vertices(const std::string& edges, const std::string& vertices,
                            ReadOptions options = {}) {
  options.vertex_table = "v.csv";
  return read_text(edges, with_files({{"v.csv", vertices}}, options));
}

TEST(VertexTable, GivesOrderLabelsAttributesAndLoneVertices) {
  const std::string people = "age;ID;Label\n30;b;P\n;a;Q\n7;c;\n";
  EXPECT_EQ(read_with_vertices("a b\n", people).details, "| b:P{age=30} a:Q c{age=7} a-b");
  EXPECT_EQ(read_with_vertices("a b\n", people, {.vertex_label = "age"}).details,
            "| b:30{Label=\"P\"} a{Label=\"Q\"} c:7 a-b");
  EXPECT_EQ(read_with_vertices("0 1\n", "0 4\n1 21\n").details, "| 0:4 1:21 0-1");
  EXPECT_THAT(read_with_vertices("a b\n", people + "37;Total;\n").warnings,
              ElementsAre(HasSubstr("v.csv:5: \"Total\" is read as a vertex")));
  EXPECT_THAT(read_with_vertices("a z\n", people).warnings,
              ElementsAre(HasSubstr("v.csv: it lacks 1 of the edges' vertices, such as \"z\"")));
  EXPECT_THAT(error_of([&] { read_with_vertices("a b\n", people + "1;a;R\n"); }),
              HasSubstr("v.csv:5: vertex \"a\" is listed twice"));
}

TEST(RepeatedEdges, MergeAsASetWouldAndKeepTheirOrder) {
  Random random(1);
  for (int round = 0; round < 200; ++round) {
    const bool directed = round % 2 == 0;
    Graph graph{.vertex_tags = std::vector<uint32_t>(5)};
    std::vector<Edge> kept;
    std::set<std::tuple<uint32_t, uint32_t, uint32_t>> seen;
    for (uint32_t count = between(random, 0, 80); count > 0; --count) {
      const Edge edge{between(random, 0, 4), between(random, 0, 4), between(random, 0, 2)};
      graph.edges.push_back(edge);
      if (seen.emplace(edge.source, edge.target, edge.tag).second) kept.push_back(edge);
      if (!directed) seen.emplace(edge.target, edge.source, edge.tag);
    }
    merge_repeated_edges(graph, directed);
    ASSERT_EQ(graph.edges, kept);
  }
}

}  // namespace
}  // namespace graphsieve::testing
