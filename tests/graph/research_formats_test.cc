#include <gmock/gmock.h>

#include "tests/support/errors.h"
#include "tests/support/read_text.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Pairs = std::vector<std::pair<uint32_t, uint32_t>>;

std::string binary(const std::vector<uint16_t>& words) {
  std::string bytes;
  for (const uint16_t word : words) {
    bytes += {static_cast<char>(word & 255), static_cast<char>(word >> 8)};
  }
  return bytes;
}

Pairs edges_of(const ReadText& read) {
  Pairs pairs;
  for (const Edge& edge : read.graphs.at(0).edges) pairs.emplace_back(edge.source, edge.target);
  return pairs;
}

std::string problem_as(std::string_view format, const std::string& bytes) {
  Input input = Input::from_bytes("file", bytes);
  const ReadOptions options;
  FileRecord record;
  format_named(format).open(input, options)->next(record);
  return fmt::format("{}: {}", record.line, record.problem);
}

TEST(Arg, KeepsOppositeEdgesUnlessReadAsUndirected) {
  const std::string file = binary({3, 2, 1, 2, 1, 0, 0});
  EXPECT_EQ(edges_of(read_text(file, {.directed = true})), (Pairs{{0, 1}, {0, 2}, {1, 0}}));
  const ReadText undirected = read_text(file);
  EXPECT_EQ(edges_of(undirected), (Pairs{{0, 1}, {0, 2}}));
  EXPECT_THAT(undirected.warnings, ElementsAre(HasSubstr("merged 1 edge")));
}

TEST(Arg, ReadsAllSixteenBitsOfALabel) {
  const Graph graph = read_text(binary({2, 65535, 7, 1, 1, 40000, 0})).graphs.at(0);
  EXPECT_EQ(graph.vertex_tag(0).label(), "65535");
  EXPECT_EQ(graph.vertex_tag(1).label(), "7");
  EXPECT_EQ(graph.tags[graph.edges.at(0).tag].label(), "40000");
}

TEST(Arg, IsDetectedFromTheStartOfALongFile) {
  for (const bool labelled : {false, true}) {
    std::vector<uint16_t> words{300};
    if (labelled) words.resize(301, 9);
    for (int vertex = 0; vertex < 300; ++vertex) {
      words.push_back(200);
      for (uint16_t target = 0; target < 200; ++target) {
        words.push_back(target);
        if (labelled) words.push_back(5);
      }
    }
    const Graph graph = read_text(binary(words), {.directed = true}).graphs.at(0);
    EXPECT_EQ(graph.edges.size(), 60000);
    EXPECT_EQ(graph.vertex_tag(0).label().has_value(), labelled);
  }
}

TEST(Arg, DoesNotClaimWideText) {
  std::string text = "\xff\xfe";
  while (text.size() < 100000) text += binary({'j', 'u', 's', 't', ' ', 't', 'e', 'x', 't', '\n'});
  EXPECT_THAT(error_of([&] { read_text(text); }), HasSubstr("cannot tell its format"));
}

TEST(Arg, NamesTheByteOfAFault) {
  EXPECT_THAT(read_text(binary({3, 2, 1}), {}, "pair.A00").records,
              ElementsAre(HasSubstr("ends at byte 6, within the edges of vertex 0 of 3")));
  EXPECT_THAT(problem_as("arg", binary({2, 1, 2, 0})), HasSubstr("byte 4: edge 0-2 names vertex"));
  EXPECT_THAT(problem_as("arg", binary({1, 0, 0})), HasSubstr("byte 4: more follows"));
  EXPECT_THAT(problem_as("arg-labelled", binary({65535, 1})), HasSubstr("label of vertex 1"));
  EXPECT_THAT(problem_as("arg", "x"), HasSubstr("before its vertex count"));
}

TEST(Lad, MergesAnEdgeListedFromBothEnds) {
  const std::string file = "4\r\n2 1 2 \r\n1 0\r\n\r\n2 0 2\r\n0";
  const ReadText read = read_text(file);
  EXPECT_EQ(read.graphs.at(0).vertex_count(), 4);
  EXPECT_EQ(edges_of(read), (Pairs{{0, 1}, {0, 2}, {2, 2}}));
  EXPECT_THAT(read.warnings, IsEmpty());
  EXPECT_EQ(edges_of(read_text(file, {.directed = true})).size(), 5);
  EXPECT_THAT(read_text("2\n2 1 1\n0\n").warnings, ElementsAre(HasSubstr("merged 1 neighbour")));
}

TEST(Lad, NamesTheLineOfAFault) {
  EXPECT_EQ(problem_as("lad", "2\n1 1\n2 0\n"), "3: vertex 1 has degree 2, but its line lists 1");
  EXPECT_THAT(problem_as("lad", "2\n1 2\n0\n"), HasSubstr("2: vertex 0 lists vertex 2"));
  EXPECT_THAT(problem_as("lad", "1\n0\n0\n"), HasSubstr("3: more follows"));
  EXPECT_THAT(problem_as("lad", "2\n1 -1\n"), HasSubstr("2: \"-1\" is not a whole number"));
  EXPECT_EQ(problem_as("lad", "4000000000\n0\n"),
            "1: the file promises 4000000000 vertices, but ends after 1");
}

TEST(Adjacency, ReadsListsInAnyOrder) {
  const ReadText plain = read_text("0-[1,2]\n1-[0]\n2 - [ 0 ] # a leaf\n3-[]\n");
  EXPECT_EQ(plain.graphs.at(0).vertex_count(), 4);
  EXPECT_EQ(edges_of(plain), (Pairs{{0, 1}, {0, 2}}));
  EXPECT_THAT(plain.graphs[0].vertex_names, IsEmpty());

  const ReadText named = read_text("7-[4000000000]\n4000000000-[]\n");
  EXPECT_EQ(edges_of(named), (Pairs{{0, 1}}));
  EXPECT_THAT(named.graphs[0].vertex_names, ElementsAre("7", "4000000000"));
}

TEST(Adjacency, NamesTheLineOfAFault) {
  EXPECT_THAT(problem_as("adjacency", "0-[]\n1-[5]\n"), HasSubstr("2: vertex 1 lists vertex 5"));
  EXPECT_EQ(problem_as("adjacency", "0-[]\n0-[]\n"), "2: vertex 0 is listed twice");
  EXPECT_THAT(problem_as("adjacency", "0-[]\n1-[0\n"), HasSubstr("2: \"1-[0\" is not a line like"));
}

// The first three are the examples of McKay's description of the formats.
TEST(Graph6, ReadsAllThreeFormats) {
  EXPECT_EQ(edges_of(read_text("DQc")), (Pairs{{0, 2}, {1, 3}, {0, 4}, {3, 4}}));
  EXPECT_EQ(read_text(":Fa@x^").details, "| 0 1 2 3 4 5 6 0-1 0-2 1-2 5-6");
  EXPECT_EQ(edges_of(read_text("&DI?AO?")), (Pairs{{0, 2}, {0, 4}, {3, 1}, {3, 4}}));
  EXPECT_EQ(edges_of(read_text("~??~" + std::string(325, '?') + "G")), (Pairs{{61, 62}}));
  EXPECT_EQ(read_text(":A_").details, "| 0 1 0-1 0-1 0-1");
  EXPECT_EQ(read_text("CC\nCO\n").format, "smiles");
  EXPECT_EQ(read_text("C?\nCC\n").format, "graph6");
}

TEST(Graph6, NamesTheFaultOfALine) {
  EXPECT_EQ(problem_as("graph6", "\nDQ"),
            "2: 5 vertices need 2 characters of edges, but the line has 1");
  EXPECT_EQ(problem_as("graph6", "DQ1"), "1: character 3 is not one from ? to ~");
  EXPECT_THAT(problem_as("sparse6", ":~~?zekg?"), HasSubstr("claims 1000000000 vertices"));
  EXPECT_THAT(problem_as("sparse6", ";Fa"), HasSubstr("incremental"));
}

TEST(Dimacs, ReadsWeightsArcsAndLoneVertices) {
  EXPECT_EQ(read_text("p edge 3 2\nn 2 7\ne 1 2\ne 2 1\n").details, "| 1 2{weight=7} 3 1-2");
  EXPECT_EQ(read_text("p col 2 1\nn 1 7\ne 0 1\n", {.vertex_label = "weight"}).details,
            "| 0 1:7 0-1");
  const ReadText arcs = read_text("p sp 2 2\na 1 2 5\na 2 1 5\n");
  EXPECT_EQ(arcs.details, "| 1 2 1-2{weight=5} 2-1{weight=5}");
  EXPECT_EQ(arcs.directed, true);
}

TEST(Dimacs, NamesTheLineOfAFault) {
  EXPECT_THAT(problem_as("dimacs", "p edge 2 1\ne 1 3\n"), HasSubstr("2: there is no vertex 3"));
  EXPECT_THAT(problem_as("dimacs", "p edge 2 3\ne 1 2\n"),
              HasSubstr("1: the header promises 3 edges"));
  EXPECT_THAT(problem_as("dimacs", "p edge 1000000000 0\n"), HasSubstr("claims 1000000000"));
  EXPECT_THAT(error_of([] { problem_as("dimacs", "e 1 2\n"); }),
              HasSubstr("file:1: a line `p edge"));
}

TEST(Ri, TakesItsDirectionFromTheExtension) {
  const std::string file = "#g\n2\nA\n#\n2\n0 1 x\n1 0 x\n";
  EXPECT_EQ(read_text(file, {}, "f.geu").details, "g| 0:A 1:# 0-1:x");
  EXPECT_EQ(read_text(file, {.directed = true}, "f.ged").details, "g| 0:A 1:# 0-1:x 1-0:x");
  EXPECT_EQ(read_text(file, {}, "f.GFD.gz").directed, true);
  EXPECT_EQ(read_text(file, {}, "f.gfu").directed, false);
}

TEST(Ri, OneBadGraphTakesNoNeighbour) {
  EXPECT_EQ(read_text("#a\n3\nA\n#b\n1\nB\n1\n0 5\n#c\n1\nC\n0\n", {}, "f.gfu").details,
            "line 4: the graph promises 3 vertices, but ends after 1\n"
            "line 8: edge 0-5 names vertex 5, but the graph has 1 vertices\nc| 0:C");
  const ReadText from_one = read_text("#a\n2\nA\nB\n1\n1 2\n", {}, "f.gfu");
  EXPECT_EQ(from_one.details, "a| 0:A 1:B 0-1");
  EXPECT_THAT(from_one.warnings, ElementsAre(HasSubstr("numbered from 1")));
}

TEST(Vf, NamesTheLineOfAFault) {
  EXPECT_THAT(problem_as("grf", "1\n0 a\n1\n0 3\n"), HasSubstr("4: an edge names vertex \"3\""));
  EXPECT_THAT(problem_as("grf", "2\n0 a\n1 a\n2\n0 1\n0\n"), HasSubstr("6: edge 2 of 2 is not"));
  EXPECT_THAT(problem_as("grf", "1000000000\n0 a\n"), HasSubstr("promises 1000000000 vertices"));
}

TEST(Tu, JoinsItsFilesAndChecksTheirLengths) {
  std::map<std::string, std::string> files{{"S_graph_indicator.txt", "1\n2\n1\n"},
                                           {"S_node_labels.txt", "5\n6\n7\n"},
                                           {"S_edge_attributes.txt", "0.5, 2\n0.5, 2\n"},
                                           {"S_graph_labels.txt", "1\n-1\n"}};
  const auto read = [&](const char* edges) {
    return read_text(edges, with_files(files), "S_A.txt").details;
  };
  EXPECT_EQ(read("3, 1\n1, 3\n"),
            "1{label=1}| 1:5 3:7 3-1{attribute_1=0.5,attribute_2=2}\n2{label=-1}| 2:6");
  EXPECT_EQ(error_of([&] { read("1, 2\n2, 1\n"); }), "S_A.txt: edge 1-2 joins two graphs");
  EXPECT_THAT(error_of([&] { read("1, 4\n"); }), HasSubstr("S_A.txt:1: there is no vertex 4"));
  EXPECT_THAT(error_of([&] { read("1, 3\n"); }),
              HasSubstr("S_edge_attributes.txt:2: the file has more"));
  files["S_node_labels.txt"] = "5\n";
  EXPECT_THAT(error_of([&] { read("1, 3\n"); }),
              HasSubstr("S_node_labels.txt: the file ends after 1"));
}

}  // namespace
}  // namespace graphsieve::testing
