// molecules_bench SERVER COLLECTION SMILES_FILE ONE_IN QUERY_FILE...
//
// The molecules are numbered by position. Each query is timed from its text to its last hit, in a
// call of its own and in one with others; "together" is the running total of the latter.

#include <DataStructs/ExplicitBitVect.h>
#include <GraphMol/SmilesParse/SmilesParse.h>
#include <GraphMol/SubstructLibrary/SubstructLibrary.h>
#include <fmt/core.h>

#include <boost/make_shared.hpp>

#include "tests/bench/timing.h"
#include "tests/support/graphs.h"
#include "tests/support/served.h"

namespace graphsieve::testing {
namespace {

constexpr size_t kQueriesPerCall = 100;

using Molecule = std::unique_ptr<RDKit::RWMol>;

Checksum rdkit_search(const RDKit::SubstructLibrary& library, const SourceText& query) {
  const Molecule pattern(query.format == SourceText::Format::smarts
                             ? RDKit::SmartsToMol(query.text, 0, /*mergeHs=*/true)
                             : RDKit::SmilesToMol(query.text));
  RDKit::SubstructMatchParameters options;
  options.maxMatches = 1;
  Checksum sum;
  for (const unsigned id : library.getMatches(*pattern, options, /*numThreads=*/1, -1)) sum.add(id);
  return sum;
}

void compare(const std::vector<std::string>& arguments) {
  RDKit::SubstructLibrary library(boost::make_shared<RDKit::MolHolder>(),
                                  boost::make_shared<RDKit::PatternHolder>());
  const std::vector<Graph> molecules = read_graphs(arguments.at(2));
  fmt::print("{{\"build\":{}}}\n", seconds_of([&] {
               for (const Graph& molecule : molecules) {
                 library.addMol(*Molecule(RDKit::SmilesToMol(molecule.source.text)));
               }
             }));

  // RDKit has its molecules in memory by now. A search that reads them all brings ours there.
  const Client client(arguments.at(0));
  std::vector<std::string> ids;
  v1::MatchRequest warm_up = request_for(arguments.at(1), {}, v1::REPORT_FIRST);
  warm_up.add_patterns()->set_smiles("C");
  stream_hits(client, warm_up, ids);

  for (size_t file = 4; file < arguments.size(); ++file) {
    const std::vector<Graph> all = read_graphs(arguments[file]);
    const size_t one_in = std::stoul(arguments.at(3));
    std::vector<Graph> queries;
    for (size_t i = 0; i < all.size(); i += one_in) queries.push_back(all[i]);
    const auto time_call = [&](const std::vector<Graph>& some, std::vector<std::string>& found) {
      v1::MatchRequest request = request_for(arguments.at(1), some);
      request.set_threads(1);
      return seconds_of([&] { stream_hits(client, request, found); });
    };
    // The sides take turns, so that a slow spell of the machine falls on both.
    double together = 0;
    for (size_t first = 0; first < queries.size(); first += kQueriesPerCall) {
      const size_t end = std::min(first + kQueriesPerCall, queries.size());
      std::vector<std::string> answers;
      together += time_call({queries.begin() + first, queries.begin() + end}, answers);
      std::vector<double> alone;
      for (size_t i = first; i < end; ++i) {
        alone.push_back(time_call({queries[i]}, ids));
        if (ids.front() != answers[i - first]) throw std::runtime_error("the answers changed");
      }
      for (size_t i = first; i < end; ++i) {
        const Checksum ours = checksum_of(answers[i - first]);
        Checksum theirs;
        const double seconds =
            seconds_of([&] { theirs = rdkit_search(library, queries[i].source); });
        fmt::print(R"({{"file":{},"query":{},"seconds":{},"together":{},"graphs":{},"id_sum":{},)"
                   R"("rdkit_seconds":{},"rdkit_graphs":{},"rdkit_id_sum":{}}})"
                   "\n",
                   file - 4, i * one_in, alone[i - first], together, ours.graphs, ours.id_sum,
                   seconds, theirs.graphs, theirs.id_sum);
      }
    }
  }
}

}  // namespace
}  // namespace graphsieve::testing

int main(int argc, char** argv) { graphsieve::testing::compare({argv + 1, argv + argc}); }
