#include "graph/pattern_text.h"

#include <gmock/gmock.h>

#include "tests/support/brute_force.h"
#include "tests/support/errors.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;
using Arcs = std::vector<std::pair<uint32_t, uint32_t>>;

Arcs arcs_of(std::string_view text) {
  Arcs arcs;
  for (const Edge& edge : parse_pattern_text(text).pattern.edges) {
    arcs.emplace_back(edge.source, edge.target);
  }
  return arcs;
}

// Whether the first vertex of the text takes the tag.
bool takes(std::string_view text, const Tag& tag) {
  const Pattern pattern = parse_pattern_text(text).pattern;
  return satisfies(tag, pattern.predicates[pattern.vertex_predicates[0]]);
}

// Those of the labels A, B and C that it takes, and "-" if it takes none.
std::string labels_taken(std::string_view text) {
  std::string taken;
  for (const char* label : {"A", "B", "C"}) taken += takes(text, Tag(label)) ? label : "";
  return taken + (takes(text, Tag()) ? "-" : "");
}

Tag with_x(Value value) { return Tag(std::nullopt, {{"x", std::move(value)}}); }

std::string fault_in(std::string_view text, EdgeStyle style = EdgeStyle::any) {
  return error_of([&] { parse_pattern_text(text, style); });
}

TEST(PatternText, ReadsShapes) {
  EXPECT_EQ(arcs_of("(a)--(b)--(c)--(a)"), (Arcs{{0, 1}, {1, 2}, {2, 0}}));
  EXPECT_EQ(arcs_of("(a)-->(b)<--(c)<-[]-(d)-[e]->(a)"), (Arcs{{0, 1}, {2, 1}, {3, 2}, {3, 0}}));
  EXPECT_EQ(arcs_of("(a)->(b)<-(c)-(d)"), (Arcs{{0, 1}, {2, 1}, {2, 3}}));
  EXPECT_EQ(arcs_of("(a)--(a), (z), (a)--(b)--(a)"), (Arcs{{0, 0}, {0, 2}, {2, 0}}));
  EXPECT_EQ(arcs_of("\ufeffMATCH (a) // one\r\n\t-[ :x ]-\u00a0(b)\n"), (Arcs{{0, 1}}));
}

TEST(PatternText, NamesEveryVertexOrNone) {
  EXPECT_THAT(parse_pattern_text("(b)--()--(`a b`)--(b)").variables, ElementsAre("b", "_1", "a b"));
  EXPECT_THAT(parse_pattern_text("()--(_0)").variables, ElementsAre("_0_", "_0"));
  EXPECT_THAT(parse_pattern_text("()--(:A)").variables, IsEmpty());
}

TEST(PatternText, CombinesLabels) {
  EXPECT_EQ(labels_taken("()"), "ABC-");
  EXPECT_EQ(labels_taken("(:A)"), "A");
  EXPECT_EQ(labels_taken("(:A|B)"), "AB");
  EXPECT_EQ(labels_taken("(:A|:B)"), "AB");
  EXPECT_EQ(labels_taken("(:!A)"), "BC-");
  EXPECT_EQ(labels_taken("(:!A|A)"), "ABC-");
  EXPECT_EQ(labels_taken("(:!(A|B))"), "C-");
  EXPECT_EQ(labels_taken("(:A|!A&!B)"), "AC-");
  EXPECT_EQ(labels_taken("(v:A|B)--(), (v:!A)"), "B");
}

TEST(PatternText, TakesAnyLabelBareOrInQuotes) {
  for (const char* label : {"6", "1.5", "co-author", "Müller", "蛋白"}) {
    EXPECT_EQ(as_pattern_word(label), label);
  }
  for (const char* label : {"6", "蛋白", "", "*", "a|b", "-1", "a-", "\"'`\\", "x\ny", "→", "//"}) {
    EXPECT_EQ(parse_graph_text("(:" + as_pattern_word(label) + ")").vertex_tag(0), Tag(label));
  }
  EXPECT_TRUE(takes(R"((:'it''s \u00e9\t'))", Tag("it's é\t")));
  EXPECT_TRUE(takes(R"((:`a\n```))", Tag("a\\n`")));
  EXPECT_FALSE(takes("(:'')", Tag()));
}

TEST(PatternText, ComparesAttributes) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"<", "1"}, {"<=", "12"}, {"=", "2"},   {":", "2"},  {"==", "2"},
      {">", "3"}, {">=", "23"}, {"!=", "13"}, {"<>", "13"}};
  for (const auto& [symbol, expected] : cases) {
    const std::string text = "({x" + symbol + "2})";
    std::string taken;
    for (const int64_t x : {1, 2, 3}) taken += takes(text, with_x(x)) ? std::to_string(x) : "";
    EXPECT_EQ(taken, expected) << text;
    EXPECT_FALSE(takes(text, Tag()) || takes(text, with_x(std::string("2")))) << text;
  }
  EXPECT_TRUE(takes("({x > -1.5e1, x <= +.5})", with_x(0.5)));
  EXPECT_FALSE(takes("({x > -1.5e1, x <= +.5})", with_x(int64_t{-15})));
  EXPECT_TRUE(takes("({x<-1})", with_x(int64_t{-2})));
  EXPECT_TRUE(takes("({`x`: TRUE})", with_x(true)));
  EXPECT_TRUE(takes("({x > 'a'})", with_x(std::string("b"))));
  EXPECT_FALSE(takes("({x = 9007199254740993})", with_x(int64_t{9007199254740992})));
}

TEST(PatternText, SharesEqualPredicatesSoThatSymmetryShows) {
  EXPECT_EQ(parse_pattern_text("(a:A)--(b:A)--(c:A)--(a:A)").pattern.predicates.size(), 2);
}

TEST(PatternText, PointsAtTheColumn) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "column 1: expected a vertex such as (a), but the pattern ends"},
      {"a--b", "column 1: expected a vertex such as (a), but found \"a\""},
      {"(a--(b)", "column 3: expected"},
      {"(é)--(b:)", "column 9: expected a label"},
      {"(a)(b)", "column 4: expected an edge"},
      {"(a)--(b),", "column 10: expected a vertex"},
      {"(a)-[:x](b)", "column 9: expected \"-\""},
      {"(a)<-->(b)", "column 4: an edge points one way"},
      {"(a)-[*2]-(b)", "column 6: there are no paths"},
      {"(a:A:B)", "column 5: a vertex or edge has only one label"},
      {"(a:A)--(a:B)", "column 11: a vertex or edge has only one label"},
      {"(a)-[a]-(b)", "column 6: the name \"a\" is taken"},
      {"(a)-[e]-(e)", "column 10: the name \"e\" is taken"},
      {"(a:'x)", "column 4: this quote is never closed"},
      {R"((a:'\q'))", "column 5: unknown escape"},
      {R"((a:'\ud800'))", "column 5: unknown escape"},
      {"(a:“x”)", "column 4: expected a label, but found \"“\"; quotes"},
      {"(a {x})", "column 6: expected one of"},
      {"(a {x = Bob})", "column 9: expected a number, true, false or text in quotes"},
      {"(a {x = 3O})", "column 9: expected a number"},
      {"(a {x = nan})", "column 9: expected a number"},
      {"(a {x = 1e999})", "column 9: the number is out of range"},
      {"(a {x = 9223372036854775808})", "column 9: the number is out of range"},
      {"(a) WHERE a.x > 1", "column 5: a pattern has no WHERE"},
      {"(a:\xff)", "column 4: the pattern is not UTF-8"},
      {"(a)--(b),\n (c", "line 2, column 4: expected"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(fault_in(text), StartsWith(message));
}

TEST(PatternText, RefusesEdgesOfTheOtherStyleButNotLoops) {
  EXPECT_THAT(fault_in("(a)--(a)-->(b)--(c)", EdgeStyle::arrows),
              AllOf(StartsWith("column 15"), HasSubstr("--directed")));
  EXPECT_THAT(fault_in("(a)-->(a)<--(b)", EdgeStyle::lines),
              AllOf(StartsWith("column 10"), HasSubstr("--undirected")));
}

TEST(PatternText, BoundsNestingAndSize) {
  EXPECT_EQ(labels_taken("(:" + std::string(kDeepestPatternText, '!') + "A)"), "A");
  for (const char opening : {'!', '('}) {
    EXPECT_THAT(fault_in("(:" + std::string(50000, opening)), HasSubstr("nest more than 32"));
  }
  EXPECT_THAT(fault_in("()" + std::string(kLongestPatternText, ' ')), HasSubstr("longer than"));
}

TEST(PatternText, AsAGraphTakesPlainLabelsAlone) {
  const Graph graph = parse_graph_text("(a:A)-[:x]-(b)");
  EXPECT_EQ(sketch_of(graph), sketch_of(graph_of("a:A a-b:x")));
  EXPECT_THAT(graph.vertex_names, ElementsAre("a", "b"));
  for (const char* text : {"(a:A|B)", "(a:!A)", "(a {x: 1})"}) {
    EXPECT_THAT(error_of([&] { parse_graph_text(text); }), StartsWith("column 4: this query is"));
  }
}

}  // namespace
}  // namespace graphsieve::testing
