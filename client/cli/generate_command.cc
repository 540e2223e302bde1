#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>

#include "client/cli/commands.h"
#include "client/cli/console.h"
#include "client/cli/graph_file.h"
#include "client/cpp/client.h"
#include "client/cpp/hits.h"
#include "graph/chem/molecule.h"
#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/gspan.h"
#include "graph/generate/families.h"
#include "graph/generate/pattern_cutter.h"
#include "proto/convert/graph_messages.h"

namespace graphsieve {
namespace {

using Names = std::vector<std::string>;

// Which flags a family takes, besides --count and --seed.
struct Family {
  // Exactly one of each list must be given.
  std::vector<Names> needs;
  Names allows;
};

const std::map<std::string, Family> kFamilies{
    {"random", {{{"--vertices"}, {"--density"}}, {"--vertex-labels", "--edge-labels"}}},
    {"mesh", {{{"--sides"}}, {"--irregular", "--vertex-labels", "--edge-labels"}}},
    {"bounded-valence",
     {{{"--vertices"}, {"--degree"}}, {"--irregular", "--vertex-labels", "--edge-labels"}}},
    {"regular", {{{"--vertices"}, {"--degree"}}, {"--vertex-labels", "--edge-labels"}}},
    {"patterns", {{Names{"--from", "--collection"}, Names{"--vertices", "--edges"}}, {}}}};

struct GenerateFlags {
  std::string family;
  uint64_t count = 1;
  uint64_t seed = 0;
  uint64_t vertices = 0;
  uint64_t edges = 0;
  uint64_t degree = 0;
  double density = 0;
  double irregular = 0;
  std::string sides;
  uint64_t vertex_labels = 0;
  uint64_t edge_labels = 0;
  std::string path;
  std::string collection;
  FileFlags files;
  std::map<std::string, Flag> of_families;
};

void check_usage(const GenerateFlags& flags) {
  const Family& family = kFamilies.at(flags.family);
  const auto is_given = [&](const std::string& name) {
    return flags.of_families.at(name).is_given();
  };
  Names known = family.allows;
  for (const Names& names : family.needs) {
    if (std::ranges::count_if(names, is_given) != 1) {
      throw UsageError(fmt::format("{} needs {}{}", flags.family, names.size() > 1 ? "either " : "",
                                   fmt::join(names, " or ")));
    }
    known.insert(known.end(), names.begin(), names.end());
  }
  for (const auto& [name, flag] : flags.of_families) {
    if (flag.is_given() && std::ranges::count(known, name) == 0) {
      throw UsageError(fmt::format("{} does not take {}", flags.family, name));
    }
  }
  if (flags.path.empty() && !(flags.files.format.empty() && flags.files.options.encoding.empty())) {
    throw UsageError(
        "--format and --encoding describe the file of --from; the output is t/v/e text");
  }
}

std::vector<uint64_t> parse_sides(const std::string& text) {
  std::vector<uint64_t> sides;
  FieldSplitter splitter;
  for (const std::string_view field : splitter.split(text, 'x')) {
    sides.push_back(parse_unsigned(field).value_or(0));
  }
  if (sides.empty() || std::ranges::count(sides, 0) != 0) {
    throw UsageError("--sides: \"" + text + "\" is not a size like 10x5 or 4x4x4");
  }
  return sides;
}

Graph member_of_family(const GenerateFlags& flags, Dice& dice) {
  const bool directed = flags.files.directed;
  if (flags.family == "random") {
    return random_connected_graph(flags.vertices, flags.density, directed, dice);
  }
  if (flags.family == "mesh") {
    return mesh_graph(parse_sides(flags.sides), flags.irregular, directed, dice);
  }
  Graph graph = flags.family == "regular"
                    ? regular_graph(flags.vertices, flags.degree, dice)
                    : bounded_valence_graph(flags.vertices, flags.degree, flags.irregular, dice);
  for (Edge& edge : graph.edges) {
    if (directed && dice.below(2) == 0) std::swap(edge.source, edge.target);
  }
  return graph;
}

void print_graph(Graph graph, uint64_t number) {
  graph.id = std::to_string(number);
  std::string text;
  write_gspan(graph, text);
  print_file(text);
}

// A molecule comes as its text. One that is no molecule has no piece to cut.
Graph with_structure(Graph graph) {
  if (graph.source.format == SourceText::Format::none) return graph;
  try {
    return parse_molecule(graph.source);
  } catch (const Error& error) {
    tell(fmt::format("passed over \"{}\": {}", shortened(graph.source.text), error.what()));
    return {};
  }
}

// Each pattern comes from a random one of the graphs that are large enough.
void print_patterns(const GenerateFlags& flags, const std::string& source, bool directed,
                    size_t graph_count, const std::function<Graph(size_t)>& graph_at) {
  const CutSize size = flags.edges != 0 ? CutSize{CutSize::Unit::edges, flags.edges}
                                        : CutSize{CutSize::Unit::vertices, flags.vertices};
  Dice dice(flags.seed);
  std::vector<size_t> pool(graph_count);
  std::iota(pool.begin(), pool.end(), 0);
  std::optional<PatternCutter> cutter;
  size_t cutter_graph = 0;
  std::set<std::string> losses;
  for (uint64_t number = 0; number < flags.count;) {
    if (pool.empty()) {
      refuse("{}: no graph has a connected piece of {}", source,
             flags.edges != 0 ? counted(size.amount, "edge")
                              : counted(size.amount, "vertex", "vertices"));
    }
    const size_t drawn = dice.draw(pool);
    if (!cutter || drawn != cutter_graph) cutter.emplace(with_structure(graph_at(drawn)), size);
    cutter_graph = drawn;
    if (!cutter->can_cut()) continue;
    pool.push_back(drawn);
    Graph pattern = cutter->cut(dice);
    add_gspan_losses(pattern, directed, losses);
    print_graph(std::move(pattern), number++);
  }
  if (!losses.empty()) tell(fmt::format("t/v/e text has no room for {}", fmt::join(losses, ", ")));
}

void cut_from_file(const GenerateFlags& flags) {
  GraphFile file(flags.path, flags.files, FileRole::graphs);
  file.begin(file.stated_direction().value_or(false));
  std::vector<Graph> graphs;
  for (FileRecord record; file.next(record);) {
    if (!record.problem.empty()) refuse("{}: {}", file.place(record.line), record.problem);
    graphs.push_back(std::move(record.graph));
  }
  print_patterns(flags, file.input().name(), file.stated_direction().value_or(false), graphs.size(),
                 [&](size_t i) { return graphs[i]; });
}

void cut_from_collection(const GenerateFlags& flags, const DatabaseFlags& database) {
  const Connection connection(database, Access::read);
  // A lone wildcard is in every graph that has a vertex, so its hits list them.
  v1::MatchRequest request;
  request.mutable_target()->set_collection(flags.collection);
  request.add_patterns()->mutable_graph()->set_vertex_count(1);
  std::vector<std::string> ids;
  connection->match(request, [&](const v1::MatchResponse& response) {
    for (const v1::MatchResult& result : response.results()) {
      for_each_hit(result.hits(), [&](const Hit& hit) { ids.emplace_back(hit.graph_id); });
    }
    return true;
  });
  print_patterns(flags, flags.collection, connection->describe(flags.collection).directed(),
                 ids.size(),
                 [&](size_t i) { return from_message(connection->get(flags.collection, ids[i])); });
}

Exit run(const GenerateFlags& flags, const DatabaseFlags& database) {
  check_usage(flags);
  if (flags.family == "patterns") {
    flags.of_families.at("--from").is_given() ? cut_from_file(flags)
                                              : cut_from_collection(flags, database);
    return Exit::done;
  }
  Dice dice(flags.seed);
  for (uint64_t number = 0; number < flags.count; ++number) {
    const Graph graph = member_of_family(flags, dice);
    print_graph(labelled_at_random(graph, flags.vertex_labels, flags.edge_labels, dice), number);
  }
  return Exit::done;
}

void declare(Command& program, DatabaseFlags& database) {
  const auto flags = std::make_shared<GenerateFlags>();
  Command command = program.subcommand(
      "generate", "Print seeded random graphs, or patterns cut from graphs",
      "  graphsieve generate random --vertices 100 --density 0.05 --directed > graph.txt\n"
      "  graphsieve generate mesh --sides 20x20 --irregular 0.2 --seed 7\n"
      "  graphsieve generate patterns --from graph.txt --directed --vertices 20 --count 10");
  Names families;
  for (const auto& entry : kFamilies) families.push_back(entry.first);
  command.choice("FAMILY", flags->family, families, fmt::format("{}", fmt::join(families, ", ")))
      .required();
  command.count("--count", flags->count, 1, "How many graphs (default: 1)");
  command.count("--seed", flags->seed, 0, "The same seed gives the same graphs (default: 0)");

  command.heading("Families");
  const auto count = [&](const std::string& name, uint64_t& value, uint64_t least,
                         const std::string& help) {
    flags->of_families.emplace(name, command.count(name, value, least, help));
  };
  const auto amount = [&](const std::string& name, double& value, const std::string& help) {
    flags->of_families.emplace(name, command.amount(name, value, help, true));
  };
  const auto text = [&](const std::string& name, std::string& value, const std::string& word,
                        const std::string& help) {
    flags->of_families.emplace(name, command.text(name, value, help).shown_as(word));
  };
  count("--vertices", flags->vertices, 1, "All but mesh; a pattern gets every edge among them");
  amount("--density", flags->density, "random: the share of all possible edges");
  text("--sides", flags->sides, "AxB", "mesh: its size along each axis, like 10x5 or 4x4x4");
  count("--degree", flags->degree, 0, "regular: of each vertex; bounded-valence: the highest");
  amount("--irregular", flags->irregular,
         "mesh: random edges for each vertex; bounded-valence: the share of edges moved");
  count("--vertex-labels", flags->vertex_labels, 1, "How many different ones (default: none)");
  count("--edge-labels", flags->edge_labels, 1, "How many different ones (default: none)");
  text("--from", flags->path, "FILE", "patterns: cut them from this file's graphs");
  text("--collection", flags->collection, "NAME", "patterns: cut them from these stored graphs");
  count("--edges", flags->edges, 1, "patterns: their size in edges, in place of --vertices");
  flags->files.declare(command);
  database.declare(command);
  command.runs([flags, &database] { return run(*flags, database); });
}

const Commands kEnlisted(60, declare);

}  // namespace
}  // namespace graphsieve
