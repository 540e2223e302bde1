// Times subgraph algorithms on pairs of graphs in one process, and prints JSON Lines.
//
//   pairs_bench SECONDS count|decide subgraph|induced|exact directed|undirected NAME,...
//               PATTERN GRAPH ...
//
// Each algorithm has SECONDS for all pairs together, and is left out once they are spent.
// The graph is packed beforehand, as a stored one is. Compiling the pattern is timed.

#include <fmt/core.h>

#include <chrono>
#include <map>
#include <sstream>

#include "graph/error.h"
#include "graph/packer.h"
#include "match/subgraph/algorithm.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

struct Question {
  Report report;
  Meaning meaning;
  bool directed;
};

template <size_t Index = 0>
Algorithm algorithm_named(const std::string& name) {
  using Options = decltype(Algorithm::options);
  if constexpr (Index == std::variant_size_v<Options>) {
    refuse("no algorithm is named {}", name);
  } else {
    const Algorithm algorithm{Options(std::in_place_index<Index>)};
    return algorithm.name() == name ? algorithm : algorithm_named<Index + 1>(name);
  }
}

// The fields of one result.
std::string solve(const Question& question, const Algorithm& algorithm, Pattern pattern,
                  const PackedRun& run, double& seconds_left) {
  const auto start = std::chrono::steady_clock::now();
  const auto seconds = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  Interrupt interrupt([&] {
    if (seconds() > seconds_left) throw Interrupted{};
  });
  Tally tally;
  std::string_view status = "complete";
  std::string strategies;
  try {
    const PatternShape shape(std::move(pattern), question.directed, interrupt);
    const AllowedKinds allowed = shape.allowed_in(run.table, question.meaning, interrupt);
    const auto matcher =
        algorithm.make_matcher({{shape.shape(), &allowed}, question.report}, interrupt);
    matcher->match(run.graphs[0], tally);
    for (const PlanNote& note : matcher->plan_notes()) strategies += note.strategy + " ";
  } catch (const Interrupted&) {
    status = "deadline";
  } catch (const Error&) {
    status = "refused";
  }
  const double spent = seconds();
  seconds_left -= spent;
  return fmt::format(R"("status":"{}","seconds":{},"mappings":{},"nodes":{},"strategies":"{}")",
                     status, spent, tally.mappings.value(), tally.nodes, strategies);
}

void time_pairs(std::span<const std::string> arguments) {
  const std::map<std::string, Meaning> meanings{
      {"subgraph", Meaning::subgraph}, {"induced", Meaning::induced}, {"exact", Meaning::exact}};
  const Question question{arguments[1] == "count" ? Report::count : Report::graphs,
                          meanings.at(arguments[2]), arguments[3] == "directed"};
  std::map<std::string, double> seconds_left;
  std::istringstream names(arguments[4]);
  for (std::string name; std::getline(names, name, ',');)
    seconds_left[name] = std::stod(arguments[0]);
  const auto files = arguments.subspan(5);
  for (size_t pair = 0; 2 * pair < files.size(); ++pair) {
    const Pattern pattern = pattern_from(read_graphs(files[2 * pair], question.directed).at(0));
    const std::vector<Graph> graphs = read_graphs(files[2 * pair + 1], question.directed);
    Interrupt never;
    const PackedRun run = pack(graphs, question.directed, never);
    for (auto& [name, seconds] : seconds_left) {
      if (seconds <= 0) continue;
      fmt::print("{{\"pair\":{},\"solver\":\"{}\",{}}}\n", pair, name,
                 solve(question, algorithm_named(name), pattern, run, seconds));
    }
  }
}

}  // namespace
}  // namespace graphsieve::testing

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 7 || arguments.size() % 2 == 0) {
    fmt::print(stderr, "run this through ./run bench --only pairs\n");
    return 2;
  }
  graphsieve::testing::time_pairs(arguments);
}
