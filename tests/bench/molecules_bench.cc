// molecules_bench SERVER COLLECTION SMILES_FILE ONE_IN QUERY_FILE...
//
// The molecules are numbered by position. Each query is timed from its text to its last hit.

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
    const std::vector<Graph> queries = read_graphs(arguments[file]);
    std::vector<std::string> lines;
    for (size_t i = 0; i < queries.size(); i += std::stoul(arguments.at(3))) {
      v1::MatchRequest request = request_for(arguments.at(1), {queries[i]});
      request.set_threads(1);
      const double seconds = seconds_of([&] { stream_hits(client, request, ids); });
      const Checksum ours = checksum_of(ids.front());
      lines.push_back(fmt::format(R"("file":{},"query":{},"seconds":{},"graphs":{},"id_sum":{})",
                                  file - 4, i, seconds, ours.graphs, ours.id_sum));
    }
    for (size_t line = 0; line < lines.size(); ++line) {
      const SourceText& query = queries[line * std::stoul(arguments.at(3))].source;
      Checksum theirs;
      const double seconds = seconds_of([&] { theirs = rdkit_search(library, query); });
      fmt::print(R"({{{},"rdkit_seconds":{},"rdkit_graphs":{},"rdkit_id_sum":{}}})"
                 "\n",
                 lines[line], seconds, theirs.graphs, theirs.id_sum);
    }
  }
}

}  // namespace
}  // namespace graphsieve::testing

int main(int argc, char** argv) { graphsieve::testing::compare({argv + 1, argv + argc}); }
