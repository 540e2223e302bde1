// GraphML, GML and JSON.

#include <gmock/gmock.h>

#include <cmath>

#include "graph/formats/graphml_writer.h"
#include "graph/formats/json.h"
#include "tests/support/errors.h"
#include "tests/support/read_text.h"

namespace graphsieve::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

std::string details_in(const std::string& text, const ReadOptions& options = {}) {
  return read_text(text, options).details;
}

std::string refusal_of(const std::string& text, const std::string& name = "file") {
  return error_of([&] { read_text(text, {}, name); });
}

std::string graphml(const std::string& graph, const std::string& direction = "undirected") {
  return "<graphml><graph edgedefault='" + direction + "'>" + graph + "</graph></graphml>";
}

const std::string kTwoNodes = "<node id='a'/><node id='b'/>";

TEST(Graphml, ReadsKeysDefaultsAndEdgesBeforeTheirNodes) {
  const std::string text = R"(<graphml>
    <key id="0" for="node" attr.name="Label"><default>C</default></key>
    <key id="0" for="edge" attr.name="w" attr.type="double"/>
    <key id="n" attr.type="int"/><key id="on" attr.type="boolean"/>
    <graph id="g"><data key="n">5</data>
      <edge source="b" target="a"><data key="0">2</data></edge><edge source="b" target="a"/>
      <node id="a"><data key="0">
        R&amp;D </data><data key="on">True</data></node>
      <node id="b"><data key="n">7</data></node>
    </graph></graphml>)";
  EXPECT_EQ(details_in(text), "g{n=5}| a:R&D{on=true} b:C{n=7} b-a{w=2.0} b-a");
  EXPECT_EQ(details_in(text, {.vertex_label = "n", .edge_label = "w"}),
            R"(g{n=5}| a{Label="R&D",on=true} b:7{Label="C"} b-a:2 b-a)");
}

TEST(Graphml, ReadsARealThatNoIntegerCanHold) {
  const auto holding = [](const std::string& real) {
    return details_in(
        "<graphml><key id='w' attr.type='double'/><graph><node id='a'><data key='w'>" + real +
        "</data></node></graph></graphml>");
  };
  EXPECT_EQ(holding("-0"), "| a{w=-0.0}");
  EXPECT_EQ(holding("+100000000000000000000"), holding("1e20"));
}

TEST(Graphml, FlattensGroupsAndTakesDrawnCaptions) {
  EXPECT_EQ(
      details_in(graphml(
          "<node id='g'><data key='d'><y:S><y:Fill/><y:NodeLabel>top<y:M/></y:NodeLabel></y:S>"
          "</data><graph><node id='m'/></graph></node><edge source='g' target='m'/>")),
      "| g:top m g-m");
}

TEST(Graphml, KeepsParallelEdgesButNotThoseThatOnlyADirectionToldApart) {
  const std::string there = "<edge source='a' target='b'/>";
  const std::string edges = kTwoNodes + there + there + "<edge source='b' target='a'/>";
  EXPECT_EQ(details_in(graphml(edges)), "| a b a-b a-b b-a");
  EXPECT_EQ(details_in(graphml(edges, "directed")), "| a b a-b a-b b-a");
  const ReadText read = read_text(graphml(edges, "directed"), {.overrides_direction = true});
  EXPECT_EQ(read.details, "| a b a-b a-b");
  EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("merged 1")));
}

TEST(Graphml, NeedsAFlagForMixedEdges) {
  const std::string arrow = kTwoNodes + "<edge source='a' target='a' directed='true'/>";
  EXPECT_EQ(read_text(graphml(arrow)).directed, true);
  const std::string mixed = graphml(arrow + "<edge source='a' target='b'/>");
  EXPECT_THAT(details_in(mixed), HasSubstr("say --directed or --undirected"));
  EXPECT_EQ(details_in(mixed, {.directed = true, .overrides_direction = true}),
            "| a b a-a a-b b-a");
}

TEST(Graphml, ObeysADeclaredEncoding) {
  const std::string declared = "<?xml version='1.0' encoding='windows-1251'?>";
  EXPECT_EQ(details_in(declared + graphml("<node id='\xe4'/>")), "| д");
  EXPECT_EQ(details_in(declared + graphml("<node id='д'/>")), "| д");
}

TEST(Graphml, NamesTheLineOfAFault) {
  for (const auto& [graph, problem] :
       Cases{{"\n<edge source='a' target='a'/>", "line 2: an edge names vertex \"a\""},
             {kTwoNodes + "\n<node id='a'/>", "line 2: vertex \"a\" is listed twice"},
             {"\n<node/>", "line 2: <node> has no id"},
             {"\n<hyperedge/>", "line 2: <hyperedge> is not read"}}) {
    EXPECT_THAT(details_in(graphml(graph)), HasSubstr(problem));
  }
  EXPECT_THAT(refusal_of("\n<graphml>\n<graph></node>"), HasSubstr("file:3: the XML is not well"));
  EXPECT_THAT(refusal_of("<graphml><graph>"), HasSubstr("ends early"));
  EXPECT_THAT(refusal_of("<?xml version='1.0'?><gexf/>"), HasSubstr("its root is <gexf>"));
}

TEST(Graphml, ExpandsNoEntity) {
  const std::string body = graphml("<node id='a'><data key='k'>&e;</data></node>");
  for (const char* definition : {"<!ENTITY e SYSTEM 'secret.txt'>", "<!ENTITY e 'ha'>"}) {
    EXPECT_THAT(refusal_of(fmt::format("<!DOCTYPE graphml [{}]>{}", definition, body)),
                HasSubstr("a DOCTYPE that defines entities"));
  }
  const std::string type = "<!DOCTYPE graphml SYSTEM 'graphml.dtd'>";
  EXPECT_THAT(refusal_of(type + body), HasSubstr("the entity &e; is not known"));
  EXPECT_EQ(details_in(type + graphml(kTwoNodes)), "| a b");
}

TEST(Gml, ReadsValuesListsAndSeveralGraphs) {
  const ReadText read =
      read_text(R"(Creator "graph [ me" graph [ directed 1 multigraph 1 name "g" year 2
    edge [ source 7 target 3 key 0 label "x" ] edge [ source 7 target 3 key 1 label "x" ]
    node [ id 3 label "Caf&#233; &amp; &auml; & #1" at [ x 1.5 y -2 ] graphics [ w 1 ] ]
    node [ id 7 tag "a" tag "b" ] ] graph [ node [ id 0 ] ])");
  EXPECT_EQ(
      read.details,
      "g{year=2}| 3:Café & ä & #1{at.x=1.5,at.y=-2} 7{tag=\"a\",tag (2)=\"b\"} 7-3:x 7-3:x\n| 0");
  EXPECT_EQ(read.directed, true);
  EXPECT_EQ(details_in("graph [\u00a0node\u00a0[ id\u00a05 ] ]"), "| 5");
}

TEST(Gml, NamesTheLineOfAFault) {
  EXPECT_EQ(details_in("graph [\nnode [ x 1 ] ]"), "line 2: the node has no id");
  for (const auto& [text, refusal] :
       Cases{{"graph [\nnode [ id 1 ]", "file:2: the file ends before the ]"},
             {"graph [\nnode [ id 1\nnode [ id 2 ] ]", "file:3: the ] of the list of line 2"},
             {"graph [ node [ id 1 ] ]\nnode [ id 2 ] ]", "file:2: this node is in no graph"},
             {"graph [ node [ id 1 label \"a ] ]", "the quote of line 1 is not closed"},
             {"graph [ node [ id 1 label New York ] ]", "\"York\" has no value"}}) {
    EXPECT_THAT(refusal_of(text), HasSubstr(refusal));
  }
}

TEST(Json, ReadsWhatToolsWrite) {
  for (
      const auto& [text, details] : Cases{
          {R"({"links":[{"source":1,"target":0,"key":0,"w":NaN}],"nodes":[{"id":1,"label":5},{"id":0,"x":null}],"graph":{"name":"g","k":1}})",
           R"(g{k=1}| 1:5 0 1-0{w={"real":"NaN"}})"},
          {R"({"nodes":[{"name":"7"},{"name":"0"}],"links":[{"source":0,"target":1}]})",
           "| 7 0 7-0"},
          {R"({"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":1,"target":0}]})", "| a b b-a"},
          {R"({"nodes":[{"id":[0,1],"at":[2,{"z":true}]}],"edges":[{"source":[0,1],"target":[0,1]}]})",
           "| 0,1{at.0=2,at.1.z=true} 0,1-0,1"},
          {R"({"nodes":["a",2],"edges":[["a",2.0,{"w":1}],{"from":"2","to":"a"},]})",
           "| a 2 a-2{w=1} 2-a"},
          {"[{\"nodes\":[]},\n{\"nodes\":[{}]}]", "|\n| 0"},
          {R"({"name":"ethanol","smiles":"CCO","mass":46})", "ethanol{mass=46}|CCO"}}) {
    EXPECT_EQ(details_in(text), details);
  }
}

TEST(Json, RefusesWhatItWouldReadAsLess) {
  EXPECT_THAT(details_in(R"({"elements":{"nodes":[]}})"), HasSubstr("no array \"nodes\""));
  EXPECT_THAT(details_in(R"({"nodes":[1],"adjacency":[[{"id":1}]]})"),
              HasSubstr("one called \"adjacency\""));
  EXPECT_THAT(details_in(R"({"nodes":[{"id":5},{"id":6}],"links":[[0,1]]})"),
              HasSubstr("names vertex \"0\""));
  EXPECT_THAT(refusal_of("{\"nodes\":\n[1 2]}"), HasSubstr("file:2: the JSON is not well formed"));
}

TEST(JsonLines, OneBadLineTakesNoNeighbour) {
  const std::string good = "{\"nodes\":[1]}\n";
  EXPECT_THAT(
      read_text("{\"nodes\":[\n" + good + "{\"id\":\"x\n[1]\n" + good, {}, "f.jsonl").records,
      ElementsAre(HasSubstr("line 1:"), "| 0", HasSubstr("line 3:"), HasSubstr("line 4:"), "| 0"));
}

TEST(JsonLines, ALineMayBeLongerThanThePiecesItIsReadIn) {
  std::string name;
  while (name.size() < 300'000) name += "é€😀";
  EXPECT_EQ(details_in("{\"nodes\":[\"" + name + "\"]}"), "| " + name);
}

Graph awkward_graph() {
  const Attributes values{{"big", INT64_MIN},
                          {"whole", 2.0},
                          {"tiny", 5e-324},
                          {"far", -INFINITY},
                          {"id", std::string("1")},
                          {"", true},
                          {"a.b", std::string(" <\"é\"&\r\n")},
                          {"real", std::string("NaN")}};
  GraphBuilder builder;
  builder.add_vertex(Tag("1", values), "1");
  builder.add_vertex({}, "a \"b\"\t");
  builder.add_edge(1, 0, Tag(std::nullopt, values));
  builder.add_edge(1, 0, Tag(std::nullopt, values));
  builder.add_edge(0, 0, Tag("none"));
  builder.graph().id = "<7>";
  builder.graph().properties = values;
  return builder.finish();
}

TEST(Export, JsonLinesKeepsEverything) {
  Graph graph = awkward_graph();
  graph.vertex_names = {"", ""};
  graph.tags.back() = Tag("", {{"label", std::string("\0\x1b", 2)}});
  graph.properties.push_back({"nodes", std::string()});
  std::string text;
  write_json_line(graph, true, text);
  EXPECT_THAT(read_text(text).graphs, ElementsAre(graph));
}

TEST(Export, GraphmlKeepsWhatItDoesNotSayItLoses) {
  std::set<std::string> losses;
  const auto read_back = [&](const Graph& graph) {
    GraphmlWriter writer(false, losses);
    std::string body;
    writer.write(graph, body);
    return read_text(writer.head() + body + std::string(GraphmlWriter::kTail)).graphs.at(0);
  };
  Graph graph = awkward_graph();
  EXPECT_EQ(read_back(graph), graph);
  EXPECT_THAT(losses, ElementsAre());
  graph.vertex_names = {"a", "a"};
  graph.tags.back() = Tag("\x1b");
  EXPECT_EQ(read_back(graph).edges, graph.edges);
  EXPECT_THAT(losses, ElementsAre("control characters", HasSubstr("vertex names")));
}

}  // namespace
}  // namespace graphsieve::testing
