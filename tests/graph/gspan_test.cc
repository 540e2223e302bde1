#include "graph/formats/gspan.h"

#include <gmock/gmock.h>

#include "tests/support/graphs.h"
#include "tests/support/read_text.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::string kPlain = "t # 7\nv 0 C\nv 1 O\ne 0 1 2\n";

std::vector<std::string> records_of(const std::string& text) { return read_text(text).records; }

TEST(Gspan, ReadsEveryDialect) {
  for (const std::string& text : {
           kPlain,
           kPlain + "t # -1",
           std::string("t # 7\r\nv 0 C\r\nv 1 O\r\ne 0 1 2\r\nt # -1\r\n"),
           std::string("t # 7\rv 0 C\rv 1 O\re 0 1 2"),
           std::string("t 7 2\nv 0 C 1\nv 1 O 1\ne 0 1 2\n"),
           std::string("t 7\nv 1 C\nv 2 O\ne 1 2 2\ne 2 1 2\n"),
           std::string("t #7\nv 10 C\nv x O\ne 10 x 2\n"),
           std::string("t # 7 * 12\nv 0 C\nv 1 O\ne 0 1 2\nx 3 4 5\n"),
           std::string("% about\n\nT\t#\t7\n  V 0 C  # carbon\nV 1 \"O\"\n\n# bonds\nE 0 1 2 \n"),
           std::string("t,#,7,\nv,0,C,\nv,1,O,\n,,,\ne,0,1,2\n"),
           std::string("\"t\";\"#\";\"7\"\n\"v\";0;C\nv;1;O\ne;0;1;2\n"),
       }) {
    const ReadText read = read_text(text);
    EXPECT_THAT(read.records, ElementsAre("7| 0:C 1:O 0-1:2")) << text;
    EXPECT_THAT(read.warnings, IsEmpty()) << text;
  }
}

TEST(Gspan, LeavesAGraphUnnamedUnlessTheFileNamesIt) {
  EXPECT_THAT(records_of("t 2 1\nv 0 C 1\nv 1 O 1\ne 0 1\n"), ElementsAre("| 0:C 1:O 0-1"));
  EXPECT_THAT(records_of("v 0\nv 1\ne 0 1\n"), ElementsAre("| 0 1 0-1"));
  EXPECT_THAT(records_of("t # acetic acid\nv 0\n"), ElementsAre("acetic acid| 0"));
}

TEST(Gspan, ReadsAnAmbiguousHeaderLikeTheOnesBeforeIt) {
  const std::string triangle = "t 3 3\nv 0\nv 1\nv 2\ne 0 1\ne 1 2\ne 2 0\n";
  EXPECT_THAT(records_of(triangle), ElementsAre("| 0 1 2 0-1 1-2 2-0"));
  EXPECT_THAT(records_of("t 2 1\nv 0\n" + triangle), ElementsAre("2| 0", "3| 0 1 2 0-1 1-2 2-0"));
}

TEST(Gspan, KeepsAHashThatIsALabel) {
  EXPECT_THAT(records_of("v 0 #\nv 1\ne 0 1 #\n"), ElementsAre("| 0:# 1 0-1:#"));
}

TEST(Gspan, KeepsLoopsAndParallelEdgesButMergesRepeats) {
  const std::string text = "t # g\nv 0\nv 1\ne 0 0\ne 0 1 a\ne 0 1 b\ne 1 0 a\n";
  const ReadText read = read_text(text);
  EXPECT_THAT(read.records, ElementsAre("g| 0 1 0-0 0-1:a 0-1:b"));
  EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("file:1: merged 1 repeated edge")));
  EXPECT_THAT(read_text(text, {.directed = true}).records,
              ElementsAre("g| 0 1 0-0 0-1:a 0-1:b 1-0:a"));
}

TEST(Gspan, NamesTheLineOfABadRecordAndReadsOn) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"t # b\nv 0\ne 0 17\nv 1\n", "line 3: edge 0-17 names vertex 17"},
      {"t # b\nv 0\nv 0\n", "line 3: vertex 0 is listed twice"},
      {"t # b\nv 0 two words\n", "line 2: a vertex line is"},
      {"t # b\nv 0\ne 0\n", "line 3: an edge line is"},
      {"t # b\nv 0 \"open\n", "line 2: a quote is not closed"},
      {"t # b\nv 0\nq 1 2\n", "line 3: a line begins with \"q\""},
      {"t 3 2\nv 0\nv 1\nv 2\ne 0 1\n", "line 1: the header `t 3 2` does not fit"}};
  for (const auto& [text, message] : faults) {
    EXPECT_THAT(records_of(text + kPlain), ElementsAre(HasSubstr(message), "7| 0:C 1:O 0-1:2"));
  }
}

TEST(Gspan, WarnsOfWhatItIgnores) {
  EXPECT_THAT(read_text("My molecules\n" + kPlain).warnings,
              ElementsAre(HasSubstr("file:1: ignored \"My molecules\"")));
  EXPECT_THAT(read_text("v 0 1 9\nv 1 1 8\ne 0 1\n").warnings,
              ElementsAre(HasSubstr("not the degree")));
}

TEST(Gspan, ReadsBackWhatItWrites) {
  Graph graph = graph_of("a:C b a-b:x b-b");
  graph.id = "my \"graph\"";
  graph.tags[graph.vertex_tags[0]] = Tag("two words");
  graph.vertex_names = {"left end", "b"};
  std::string text;
  write_gspan(graph, text);
  const Graph read = read_text(text).graphs.at(0);
  EXPECT_EQ(read.id, graph.id);
  EXPECT_EQ(read.vertex_names, graph.vertex_names);
  EXPECT_EQ(sketch_of(read), sketch_of(graph));
}

}  // namespace
}  // namespace graphsieve::testing
