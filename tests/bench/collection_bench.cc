// collection_bench generate GRAPHS GRAPH_FILE PATTERNS_PER_SIZE PATTERN_FILE
// collection_bench compare SERVER COLLECTION GRAPH_FILE ONE_IN PATTERN_FILE...

#include <fmt/core.h>

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/vf2_sub_graph_iso.hpp>
#include <fstream>

#include "graph/formats/gspan.h"
#include "tests/bench/timing.h"
#include "tests/support/graphs.h"
#include "tests/support/served.h"

namespace graphsieve::testing {
namespace {

constexpr int kRepeats = 15;

// Each graph depends on its position alone, so a larger collection begins with a smaller one.
Graph generated(uint64_t position) {
  Random random(position);
  Graph graph = molecule_like(random, between(random, 15, 35));
  graph.id = std::to_string(position);
  return graph;
}

void generate(const std::vector<std::string>& arguments) {
  const auto write = [](const Graph& graph, std::ofstream& file) {
    std::string text;
    write_gspan(graph, text);
    file << text;
  };
  std::ofstream graphs(arguments.at(1));
  for (uint64_t i = 0; i < std::stoull(arguments.at(0)); ++i) write(generated(i), graphs);
  std::ofstream patterns(arguments.at(3));
  Random random(0);
  for (uint32_t edges = 4; edges <= 24; edges += 4) {
    for (uint64_t i = 0; i < std::stoull(arguments.at(2)); ++i) {
      write(connected_part(random, generated(between(random, 0, 9999)), edges), patterns);
    }
  }
}

struct Label {
  uint32_t number = 0;
};
using BoostGraph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, Label, Label>;

BoostGraph boost_graph_of(const Graph& graph, TagInterner& labels) {
  BoostGraph result;
  for (const uint32_t tag : graph.vertex_tags)
    boost::add_vertex(Label{labels.intern(graph.tags[tag])}, result);
  for (const Edge& edge : graph.edges) {
    boost::add_edge(edge.source, edge.target, Label{labels.intern(graph.tags[edge.tag])}, result);
  }
  return result;
}

// Labels are integers, the order is worked out once, and each search stops at its first mapping.
Checksum boost_scan(const BoostGraph& pattern, const std::vector<BoostGraph>& graphs) {
  const auto order = boost::vertex_order_by_mult(pattern);
  Checksum sum;
  for (size_t position = 0; position < graphs.size(); ++position) {
    const BoostGraph& graph = graphs[position];
    const auto same_label = [&](auto a, auto b) { return pattern[a].number == graph[b].number; };
    if (boost::vf2_subgraph_mono(
            pattern, graph, [](auto, auto) { return false; }, get(boost::vertex_index, pattern),
            get(boost::vertex_index, graph), order, same_label, same_label)) {
      sum.add(position);
    }
  }
  return sum;
}

void compare(const std::vector<std::string>& arguments) {
  std::vector<Graph> patterns;
  for (size_t i = 4; i < arguments.size(); ++i) {
    for (Graph& pattern : read_graphs(arguments[i])) patterns.push_back(std::move(pattern));
  }
  const Client client(arguments.at(0));
  v1::MatchRequest request = request_for(arguments.at(1), patterns);
  std::vector<std::string> ids;
  stream_hits(client, request, ids);
  const std::vector<std::string> first_ids = ids;
  std::vector<Checksum> answers(ids.size());
  std::ranges::transform(ids, answers.begin(), checksum_of);
  std::array<std::vector<double>, 2> times;
  for (int repeat = 0; repeat < 2 * kRepeats; ++repeat) {
    request.set_threads(1 + repeat % 2);
    times[repeat % 2].push_back(seconds_of([&] { stream_hits(client, request, ids); }));
    if (ids != first_ids) throw std::runtime_error("the answers changed");
  }
  for (auto& some : times) std::ranges::sort(some);

  TagInterner labels;
  std::vector<BoostGraph> graphs;
  for (const Graph& graph : read_graphs(arguments.at(2)))
    graphs.push_back(boost_graph_of(graph, labels));
  double boost_seconds = 0;
  size_t sampled = 0;
  for (size_t i = 0; i < patterns.size(); i += std::stoul(arguments.at(3)), ++sampled) {
    const BoostGraph pattern = boost_graph_of(patterns[i], labels);
    boost_seconds += seconds_of([&] {
      if (boost_scan(pattern, graphs) != answers[i]) throw std::runtime_error("Boost disagrees");
    });
  }
  fmt::print(R"({{"one_thread":{},"two_threads":{},"boost":{},"sampled":{}}})"
             "\n",
             times[0][kRepeats / 2], times[1][kRepeats / 2], boost_seconds, sampled);
  for (const Checksum& sum : answers)
    fmt::print("{{\"graphs\":{},\"id_sum\":{}}}\n", sum.graphs, sum.id_sum);
}

}  // namespace
}  // namespace graphsieve::testing

int main(int argc, char** argv) {
  using namespace graphsieve::testing;
  if (argc < 2) return 2;
  (std::string(argv[1]) == "generate" ? generate : compare)({argv + 2, argv + argc});
}
