// Times the published algorithms and Boost's VF2 in one process, and prints JSON Lines.
//
//   algorithms_bench pairs CAP_SECONDS count|first induced|exact SOLVER,... PATTERN GRAPH ...
//   algorithms_bench scan PATTERNS GRAPHS PATTERN_COUNT

#include <fmt/core.h>

#include <boost/algorithm/string.hpp>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/vf2_sub_graph_iso.hpp>
#include <chrono>
#include <map>

#include "graph/error.h"
#include "graph/packer.h"
#include "match/subgraph/algorithm.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

class Timer {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  Interrupt interrupt_after(double cap) const {
    return Interrupt([this, cap] {
      if (seconds() > cap) throw Interrupted{};
    });
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

// A name of --algorithm, or one with a setting: `ullmann-plus:degree`, `vf2-uct:0.1:smooth`.
Algorithm algorithm_named(const std::string& name) {
  if (name.starts_with("vf2-uct:")) {
    return {Vf2UctOptions{.exploration = std::stod(name.substr(name.find(':') + 1)),
                          .smoothing = name.ends_with(":smooth")}};
  }
  using Order = UllmannPlusOptions::Order;
  static const std::map<std::string, Algorithm> kNamed{
      {"auto", {}},
      {"ullmann", {UllmannOptions{}}},
      {"ullmann-plus", {UllmannPlusOptions{}}},
      {"ullmann-plus:degree", {UllmannPlusOptions{.order = Order::degree}}},
      {"ullmann-plus:breadth-first", {UllmannPlusOptions{.order = Order::breadth_first}}},
      {"ullmann-plus:refine-once", {UllmannPlusOptions{.refine_once = true}}},
      {"vf2", {Vf2Options{}}},
      {"vf2-plus", {Vf2PlusOptions{}}},
      {"subsea", {SubseaOptions{}}},
      {"subsea:look-ahead", {SubseaOptions{.look_ahead = true}}},
      {"vf2-uct", {Vf2UctOptions{}}},
      {"bounded-expansion", {BoundedExpansionOptions{}}}};
  return kNamed.at(name);
}

struct TagNumber {
  uint32_t number = 0;
  bool operator==(const TagNumber&) const = default;
};

template <typename Directedness>
using PeerGraph =
    boost::adjacency_list<boost::vecS, boost::vecS, Directedness, TagNumber, TagNumber>;

template <typename Directedness>
PeerGraph<Directedness> peer_graph(const Graph& graph, TagInterner& tags) {
  PeerGraph<Directedness> peer;
  for (const uint32_t tag : graph.vertex_tags)
    add_vertex(TagNumber{tags.intern(graph.tags[tag])}, peer);
  for (const Edge& edge : graph.edges) {
    add_edge(edge.source, edge.target, TagNumber{tags.intern(graph.tags[edge.tag])}, peer);
  }
  return peer;
}

// Directed and unlabelled. Both sides hold their graphs ready, so that only the search is timed.
class Pair {
 public:
  Pair(const Graph& pattern, const Graph& graph, Report report, Meaning meaning)
      : report_(report),
        meaning_(meaning),
        run_(pack({&graph, 1}, true, never_)),
        shape_(pattern_from(pattern), true, never_),
        peer_pattern_(peer_graph<boost::bidirectionalS>(pattern, tags_)),
        peer_graph_(peer_graph<boost::bidirectionalS>(graph, tags_)) {}

  void solve(const Algorithm& algorithm, Tally& tally, Interrupt& interrupt) const {
    const AllowedKinds allowed = shape_.allowed_in(run_.table, meaning_, interrupt);
    algorithm.make_matcher({{shape_.shape(), &allowed}, report_}, interrupt)
        ->match(run_.graphs[0], tally);
  }

  void solve_with_boost(Tally& tally, Interrupt& interrupt) const {
    const auto found = [&](const auto&, const auto&) {
      tally.mappings += 1;
      return report_ == Report::count;
    };
    // Boost asks this of every pair, which is the only way to look in on it.
    const auto any_two = [&](size_t, size_t) {
      interrupt.tick(64);
      return true;
    };
    boost::vf2_subgraph_iso(peer_pattern_, peer_graph_, found,
                            boost::vertex_order_by_mult(peer_pattern_),
                            boost::vertices_equivalent(any_two));
  }

 private:
  Report report_;
  Meaning meaning_;
  Interrupt never_;
  TagInterner tags_;
  PackedRun run_;
  PatternShape shape_;
  PeerGraph<boost::bidirectionalS> peer_pattern_;
  PeerGraph<boost::bidirectionalS> peer_graph_;
};

void time_pairs(std::span<const std::string> arguments) {
  const double cap = std::stod(arguments[0]);
  const Report report = arguments[1] == "count" ? Report::count : Report::graphs;
  const Meaning meaning = arguments[2] == "exact" ? Meaning::exact : Meaning::induced;
  std::vector<std::string> solvers;
  boost::split(solvers, arguments[3], [](char letter) { return letter == ','; });
  const auto files = arguments.subspan(4);
  for (size_t i = 0; 2 * i < files.size(); ++i) {
    const Pair pair(read_graphs(files[2 * i], true).at(0),
                    read_graphs(files[2 * i + 1], true).at(0), report, meaning);
    for (const std::string& solver : solvers) {
      const Timer timer;
      Interrupt interrupt = timer.interrupt_after(cap);
      Tally tally;
      std::string_view status = "complete";
      try {
        solver == "boost" ? pair.solve_with_boost(tally, interrupt)
                          : pair.solve(algorithm_named(solver), tally, interrupt);
      } catch (const Interrupted&) {
        status = "deadline";
      } catch (const Error&) {
        status = "refused";
      }
      fmt::print(
          R"({{"pair":{},"solver":"{}","status":"{}","seconds":{},"mappings":{},"nodes":{}}})"
          "\n",
          i, solver, status, timer.seconds(), tally.mappings.value(), tally.nodes);
    }
  }
}

void scan_with_boost(std::span<const std::string> arguments) {
  TagInterner tags;
  std::vector<PeerGraph<boost::undirectedS>> graphs;
  for (const Graph& graph : read_graphs(arguments[1])) {
    graphs.push_back(peer_graph<boost::undirectedS>(graph, tags));
  }
  std::vector<Graph> patterns = read_graphs(arguments[0]);
  patterns.resize(std::stoul(arguments[2]));
  for (const Graph& source : patterns) {
    const auto pattern = peer_graph<boost::undirectedS>(source, tags);
    const Timer timer;
    const auto order = boost::vertex_order_by_mult(pattern);
    size_t hits = 0;
    for (const auto& graph : graphs) {
      const auto same = [&](auto wanted, auto present) {
        return pattern[wanted] == graph[present];
      };
      hits += boost::vf2_subgraph_mono(
                  pattern, graph, [](const auto&, const auto&) { return false; }, order,
                  boost::vertices_equivalent(same).edges_equivalent(same))
                  ? 1
                  : 0;
    }
    fmt::print("{{\"graphs\":{},\"seconds\":{}}}\n", hits, timer.seconds());
  }
}

}  // namespace
}  // namespace graphsieve::testing

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + std::min(argc, 2), argv + argc);
  const std::string_view mode = argc > 1 ? argv[1] : "";
  if (mode == "pairs" && arguments.size() >= 6 && arguments.size() % 2 == 0) {
    graphsieve::testing::time_pairs(arguments);
  } else if (mode == "scan" && arguments.size() == 3) {
    graphsieve::testing::scan_with_boost(arguments);
  } else {
    fmt::print(stderr, "run this through ./run bench --only algorithms\n");
    return 2;
  }
}
