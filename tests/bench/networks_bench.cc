// networks_bench EDGE_LIST: counts the triangles of an undirected graph with igraph's VF2.

#include <fmt/core.h>
#include <igraph/igraph.h>

#include "tests/bench/timing.h"
#include "tests/support/graphs.h"

int main(int argc, char** argv) {
  using namespace graphsieve;
  if (argc != 2) return 2;
  const Graph source = testing::read_graphs(argv[1]).at(0);
  std::vector<igraph_integer_t> ends;
  for (const Edge& edge : source.edges) ends.insert(ends.end(), {edge.source, edge.target});
  igraph_vector_int_t view;
  igraph_t graph;
  igraph_t triangle;
  igraph_create(
      &graph,
      igraph_vector_int_view(&view, ends.data(), static_cast<igraph_integer_t>(ends.size())),
      source.vertex_count(), /*directed=*/false);
  igraph_full(&triangle, 3, /*directed=*/false, /*loops=*/false);
  igraph_integer_t mappings = 0;
  const double seconds = testing::seconds_of([&] {
    igraph_count_subisomorphisms_vf2(&graph, &triangle, nullptr, nullptr, nullptr, nullptr,
                                     &mappings, nullptr, nullptr, nullptr);
  });
  fmt::print("{{\"mappings\":{},\"seconds\":{}}}\n", mappings, seconds);
  igraph_destroy(&triangle);
  igraph_destroy(&graph);
}
