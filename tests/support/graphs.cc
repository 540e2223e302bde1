#include "tests/support/graphs.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <sstream>

#include "graph/error.h"
#include "graph/formats/format.h"

namespace graphsieve::testing {
namespace {

Tag random_tag(Random& random, const Style& style, uint32_t labels) {
  Attributes attributes;
  if (chance(random, style.attributes)) attributes.push_back({"w", int64_t{between(random, 0, 2)}});
  if (labels == 0 || chance(random, style.unlabelled)) return Tag(std::nullopt, attributes);
  return Tag("L" + std::to_string(between(random, 0, labels - 1)), attributes);
}

Predicate random_predicate(Random& random) {
  using Test = Predicate::Test;
  const auto label = [&] {
    return Predicate::has_label("L" + std::to_string(between(random, 0, 2)));
  };
  switch (between(random, 0, 4)) {
    case 0:
      return Predicate::combine(Test::any_of, {label(), label()});
    case 1:
      return Predicate::combine(Test::none_of, {label()});
    case 2:
      return Predicate::attribute(chance(random, 0.5) ? Test::less : Test::greater, "w", 1.0);
    default:
      return {};
  }
}

// The graph on `vertices`, in that order, with the edges at `edges`.
Graph part_of(const Graph& graph, const std::vector<uint32_t>& vertices,
              const std::vector<uint32_t>& edges) {
  GraphBuilder builder;
  std::map<uint32_t, uint32_t> position;
  for (const uint32_t vertex : vertices)
    position[vertex] = builder.add_vertex(graph.vertex_tag(vertex));
  for (const uint32_t number : edges) {
    const Edge& edge = graph.edges[number];
    builder.add_edge(position.at(edge.source), position.at(edge.target), graph.tags[edge.tag]);
  }
  return builder.finish();
}

bool has(const std::vector<uint32_t>& items, uint32_t item) {
  return std::ranges::find(items, item) != items.end();
}

}  // namespace

Graph graph_of(std::string_view sketch) {
  Graph graph;
  TagInterner tags;
  std::map<std::string, uint32_t> positions;
  const auto vertex = [&](const std::string& name) {
    const auto [entry, is_new] = positions.try_emplace(name, graph.vertex_count());
    if (is_new) graph.vertex_tags.push_back(tags.intern(Tag()));
    return entry->second;
  };
  std::istringstream words{std::string(sketch)};
  for (std::string word; words >> word;) {
    const size_t colon = word.find(':');
    const uint32_t tag =
        tags.intern(colon == std::string::npos ? Tag() : Tag(word.substr(colon + 1)));
    word = word.substr(0, colon);
    const size_t dash = word.find_first_of("->");
    const uint32_t source = vertex(word.substr(0, dash));
    if (dash == std::string::npos) {
      graph.vertex_tags[source] = tag;
    } else {
      graph.edges.push_back({source, vertex(word.substr(dash + 1)), tag});
    }
  }
  graph.tags = tags.take();
  return graph;
}

std::string sketch_of(const Graph& graph) {
  const auto suffix = [&](uint32_t tag) {
    const auto label = graph.tags[tag].label();
    return label ? ":" + std::string(*label) + " " : " ";
  };
  std::string sketch;
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    sketch += std::to_string(vertex) + suffix(graph.vertex_tags[vertex]);
  }
  for (const Edge& edge : graph.edges) {
    sketch += fmt::format("{}-{}{}", edge.source, edge.target, suffix(edge.tag));
  }
  if (!sketch.empty()) sketch.pop_back();
  return sketch;
}

std::vector<Graph> read_graphs(const std::string& path, bool directed) {
  Input input = Input::open(path);
  const ReadOptions options{.directed = directed};
  const auto reader = detect_format(input, options).open(input, options);
  std::vector<Graph> graphs;
  for (FileRecord record; reader->next(record);) {
    if (!record.problem.empty()) refuse("{}:{}: {}", path, record.line, record.problem);
    graphs.push_back(std::move(record.graph));
  }
  return graphs;
}

Style random_style(Random& random) {
  const auto sometimes = [&](double value) { return chance(random, 0.35) ? value : 0; };
  return {.directed = chance(random, 0.5),
          .density = 0.4 * between(random, 1, 6),
          .vertex_labels = between(random, 0, 3),
          .edge_labels = between(random, 0, 3),
          .unlabelled = sometimes(0.3),
          .attributes = sometimes(0.5),
          .loops = sometimes(0.2),
          .parallels = sometimes(0.3)};
}

Graph random_graph(Random& random, const Style& style, uint32_t vertices) {
  GraphBuilder builder;
  for (uint32_t i = 0; i < vertices; ++i)
    builder.add_vertex(random_tag(random, style, style.vertex_labels));
  std::map<std::pair<uint32_t, uint32_t>, bool> is_joined;
  for (uint32_t i = 0; i < style.density * vertices; ++i) {
    const uint32_t source = between(random, 0, vertices - 1);
    const bool is_loop = chance(random, style.loops);
    const uint32_t target = is_loop ? source : between(random, 0, vertices - 1);
    if (source == target && !is_loop) continue;
    const bool turned = !style.directed && source > target;
    if (std::exchange(is_joined[{turned ? target : source, turned ? source : target}], true))
      continue;
    do {
      builder.add_edge(source, target, random_tag(random, style, style.edge_labels));
    } while (chance(random, style.parallels));
  }
  return builder.finish();
}

Graph random_part(Random& random, const Graph& graph, uint32_t vertices, double edge_share) {
  std::vector<uint32_t> chosen;
  while (chosen.size() < std::min(vertices, graph.vertex_count())) {
    std::vector<uint32_t> nearby;
    for (const Edge& edge : graph.edges) {
      if (has(chosen, edge.source) == has(chosen, edge.target)) continue;
      nearby.push_back(has(chosen, edge.source) ? edge.target : edge.source);
    }
    const uint32_t next = nearby.empty() || chance(random, 0.1)
                              ? between(random, 0, graph.vertex_count() - 1)
                              : nearby[random() % nearby.size()];
    if (!has(chosen, next)) chosen.push_back(next);
  }
  std::ranges::shuffle(chosen, random);
  std::vector<uint32_t> edges;
  for (uint32_t i = 0; i < graph.edges.size(); ++i) {
    const bool is_among = has(chosen, graph.edges[i].source) && has(chosen, graph.edges[i].target);
    if (is_among && chance(random, edge_share)) edges.push_back(i);
  }
  return part_of(graph, chosen, edges);
}

Pattern loosened(Random& random, const Graph& graph) {
  Pattern pattern = pattern_from(graph);
  const double share = chance(random, 0.5) ? 0 : 0.3;
  const auto loosen = [&](uint32_t& predicate) {
    if (!chance(random, share)) return;
    const Predicate chosen = random_predicate(random);
    predicate = std::ranges::find(pattern.predicates, chosen) - pattern.predicates.begin();
    if (predicate == pattern.predicates.size()) pattern.predicates.push_back(chosen);
  };
  for (uint32_t& predicate : pattern.vertex_predicates) loosen(predicate);
  for (Edge& edge : pattern.edges) loosen(edge.tag);
  return pattern;
}

Graph molecule_like(Random& random, uint32_t atoms) {
  static const std::vector<std::pair<Tag, uint32_t>> kOtherElements{
      {Tag("O"), 2}, {Tag("N"), 3}, {Tag("O"), 2}, {Tag("N"), 3},  {Tag("O"), 2}, {Tag("N"), 3},
      {Tag("O"), 2}, {Tag("S"), 2}, {Tag("F"), 1}, {Tag("Cl"), 1}, {Tag("P"), 3}, {Tag("Br"), 1}};
  GraphBuilder builder;
  std::vector<uint32_t> free_valences;
  const auto add_atom = [&](uint32_t least_valence) {
    const auto& other = kOtherElements[random() % kOtherElements.size()];
    const bool is_carbon = other.second < least_valence || chance(random, 0.68);
    free_valences.push_back(is_carbon ? 4 : other.second);
    return builder.add_vertex(is_carbon ? Tag("C") : other.first);
  };
  const auto add_bond = [&](uint32_t a, uint32_t b, const char* type, uint32_t valence) {
    builder.add_edge(a, b, Tag(type));
    free_valences[a] -= valence;
    free_valences[b] -= valence;
  };
  add_atom(4);
  while (free_valences.size() < atoms) {
    const auto size = static_cast<uint32_t>(free_valences.size());
    uint32_t anchor = size - 1 - between(random, 0, std::min(size - 1, 5U));
    for (uint32_t i = 0; i < size && free_valences[anchor] == 0; ++i) anchor = (anchor + 1) % size;
    free_valences[anchor] = std::max(free_valences[anchor], 1U);
    const uint32_t ring = chance(random, 0.2) ? between(random, 5, 6) : 0;
    const bool makes_ring = ring != 0 && size + ring <= atoms;
    const uint32_t first = add_atom(makes_ring ? 4 : 1);
    const bool is_double = !makes_ring &&
                           std::min(free_valences[anchor], free_valences[first]) > 1 &&
                           chance(random, 0.25);
    add_bond(anchor, first, is_double ? "2" : "1", is_double ? 2 : 1);
    if (!makes_ring) continue;
    const bool is_aromatic = chance(random, 0.7);
    for (uint32_t i = 0; i < ring; ++i) {
      const uint32_t next = i + 1 < ring ? add_atom(3) : first;
      add_bond(first + i, next, is_aromatic ? "a" : "1", 1);
      if (is_aromatic) --free_valences[next];
    }
  }
  return builder.finish();
}

Graph connected_part(Random& random, const Graph& graph, uint32_t edges) {
  std::vector<uint32_t> vertices{between(random, 0, graph.vertex_count() - 1)};
  std::vector<uint32_t> chosen;
  while (chosen.size() < edges) {
    std::vector<uint32_t> nearby;
    for (uint32_t i = 0; i < graph.edges.size(); ++i) {
      const bool touches =
          has(vertices, graph.edges[i].source) || has(vertices, graph.edges[i].target);
      if (touches && !has(chosen, i)) nearby.push_back(i);
    }
    if (nearby.empty()) break;
    chosen.push_back(nearby[random() % nearby.size()]);
    for (const uint32_t end :
         {graph.edges[chosen.back()].source, graph.edges[chosen.back()].target}) {
      if (!has(vertices, end)) vertices.push_back(end);
    }
  }
  return part_of(graph, vertices, chosen);
}

Graph clique(uint32_t vertices) {
  GraphBuilder builder;
  for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
    builder.add_vertex(Tag());
    for (uint32_t earlier = 0; earlier < vertex; ++earlier)
      builder.add_edge(earlier, vertex, Tag());
  }
  return builder.finish();
}

}  // namespace graphsieve::testing
