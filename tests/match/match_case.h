#pragma once

#include <functional>
#include <string>
#include <vector>

#include "match/subgraph/matcher.h"
#include "tests/support/brute_force.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {

using MakeMatcher = std::function<std::unique_ptr<Matcher>(const MatchTask&, Interrupt&)>;

struct Found {
  Tally tally;
  /// In ascending order.
  std::vector<Images> mappings;
};

/// One pattern and one graph.
struct MatchCase {
  Pattern pattern;
  Graph graph;
  bool directed = false;
  Meaning meaning = Meaning::subgraph;

  /// The same for the same seed. Most have a match; every trait of graphs and patterns occurs.
  static MatchCase random(uint64_t seed, uint32_t most_pattern_vertices = 5,
                          uint32_t most_graph_vertices = 8);

  Found run(const MakeMatcher& make, Report report, bool unique = false, uint64_t limit = 0) const;
  /// Adds a test failure unless every report, with and without `unique` and a limit, is right.
  void expect_brute_force_answers(const MakeMatcher& make) const;
};

/// Checks every row of the table of meanings.
void expect_table_of_meanings(const MakeMatcher& make);

}  // namespace graphsieve::testing
