// Times common subgraph solvers that are libraries, on one thread, with reading left out.
//
//   common_bench rdkit TABLE                a line for each pair of SMILES in the table
//   common_bench mcgregor SECONDS A B       Boost's search on two undirected graph files

#include <GraphMol/FMCS/FMCS.h>
#include <GraphMol/SmilesParse/SmilesParse.h>
#include <GraphMol/Substruct/SubstructMatch.h>
#include <fmt/core.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/mcgregor_common_subgraphs.hpp>
#include <chrono>
#include <fstream>

#include "graph/chem/molecule.h"
#include "match/common/solver.h"
#include "server/common_smarts.h"
#include "tests/support/graphs.h"

namespace graphsieve {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// By RDKit's own substructure search.
bool is_in_both(const std::string& smarts, uint32_t bonds,
                const std::vector<RDKit::ROMOL_SPTR>& molecules) {
  if (smarts.empty()) return bonds == 0;
  const std::unique_ptr<RDKit::RWMol> pattern(RDKit::SmartsToMol(smarts));
  RDKit::MatchVectType match;
  return pattern->getNumBonds() == bonds && RDKit::SubstructMatch(*molecules[0], *pattern, match) &&
         RDKit::SubstructMatch(*molecules[1], *pattern, match);
}

void compare_with_rdkit(const std::string& a, const std::string& b, bool complete_rings) {
  const std::vector<RDKit::ROMOL_SPTR> molecules{RDKit::ROMOL_SPTR(RDKit::SmilesToMol(a)),
                                                 RDKit::ROMOL_SPTR(RDKit::SmilesToMol(b))};
  const Graph query = parse_molecule({SourceText::Format::smiles, a});
  const Graph graph = parse_molecule({SourceText::Format::smiles, b});

  RDKit::MCSParameters parameters;
  parameters.AtomTyper = RDKit::MCSAtomCompareElements;
  parameters.BondTyper = RDKit::MCSBondCompareOrderExact;
  parameters.BondCompareParameters.RingMatchesRingOnly = complete_rings;
  parameters.BondCompareParameters.CompleteRingsOnly = complete_rings;
  parameters.Timeout = 2;
  auto start = Clock::now();
  const RDKit::MCSResult theirs = RDKit::findMCS(molecules, &parameters);
  const double their_seconds = seconds_since(start);

  start = Clock::now();
  Interrupt never;
  Incumbent incumbent;
  const LabelledQuery labelled(query, false, complete_rings, never);
  const CommonSubgraph ours = maximum_common_subgraph(labelled, labelled.relabel(graph),
                                                      {Measure::edges, true, complete_rings},
                                                      CommonAlgorithm::automatic, incumbent, never);
  const std::string smarts = smarts_of(query, ours, complete_rings);
  const double our_seconds = seconds_since(start);

  fmt::print(R"({{"complete_rings":{},"size":{},"seconds":{},"is_common":{},"peer_size":{},)"
             R"("peer_seconds":{},"peer_is_common":{},"peer_gave_up":{}}})"
             "\n",
             complete_rings, ours.size, our_seconds, is_in_both(smarts, ours.size, molecules),
             theirs.NumBonds, their_seconds,
             is_in_both(theirs.SmartsString, theirs.NumBonds, molecules), theirs.Canceled);
}

using BoostGraph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, uint32_t, uint32_t>;

BoostGraph for_boost(const LabelledGraph& graph) {
  BoostGraph made;
  for (const uint32_t label : graph.vertex_labels) add_vertex(label, made);
  for (const Edge& edge : graph.edges) add_edge(edge.source, edge.target, edge.tag, made);
  return made;
}

void run_mcgregor(double cap_seconds, const std::string& a, const std::string& b) {
  Interrupt never;
  const LabelledQuery query(testing::read_graphs(a).at(0), false, false, never);
  const BoostGraph left = for_boost(query.graph());
  const BoostGraph right = for_boost(query.relabel(testing::read_graphs(b).at(0)));
  const auto start = Clock::now();
  size_t best = 0;
  bool is_complete = true;
  boost::mcgregor_common_subgraphs(
      left, right, get(boost::vertex_index, left), get(boost::vertex_index, right),
      [&](auto own, auto other) { return left[own] == right[other]; },
      [&](auto own, auto other) { return left[own] == right[other]; }, false,
      [&](auto, auto, size_t size) {
        best = std::max(best, size);
        return is_complete = is_complete && seconds_since(start) < cap_seconds;
      });
  fmt::print("{{\"size\":{},\"is_complete\":{}}}\n", best, is_complete);
}

}  // namespace
}  // namespace graphsieve

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.at(0) == "mcgregor") {
    graphsieve::run_mcgregor(std::stod(words.at(1)), words.at(2), words.at(3));
    return 0;
  }
  for (const bool complete_rings : {false, true}) {
    std::ifstream table(words.at(1));
    std::string rest;
    std::getline(table, rest);
    for (std::string a, b; table >> a >> b >> rest;) {
      graphsieve::compare_with_rdkit(a, b, complete_rings);
    }
  }
}
