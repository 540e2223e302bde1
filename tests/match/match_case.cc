#include "tests/match/match_case.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "graph/packer.h"

namespace graphsieve::testing {
namespace {

struct ListingSink final : MappingSink {
  void take(Mapping mapping) override { mappings.emplace_back(mapping.begin(), mapping.end()); }
  std::vector<Images> mappings;
};

}  // namespace

MatchCase MatchCase::random(uint64_t seed, uint32_t most_pattern_vertices,
                            uint32_t most_graph_vertices) {
  Random random(seed);
  const Style style = random_style(random);
  const auto meaning = static_cast<Meaning>(between(random, 0, 4) % 3);
  const uint32_t size = between(random, 1, most_pattern_vertices);
  const bool is_same_size = meaning == Meaning::exact && chance(random, 0.9);
  const Graph graph =
      random_graph(random, style, is_same_size ? size : between(random, 1, most_graph_vertices));
  const double edge_share = meaning == Meaning::subgraph ? 0.75 : 0.97;
  const Graph part = chance(random, 0.8) ? random_part(random, graph, size, edge_share)
                                         : random_graph(random, style, size);
  return {loosened(random, part), graph, style.directed, meaning};
}

Found MatchCase::run(const MakeMatcher& make, Report report, bool unique, uint64_t limit) const {
  Interrupt never;
  const PackedRun run = pack({&graph, 1}, directed, never);
  const PatternShape shape(pattern, directed, never);
  const AllowedKinds allowed = shape.allowed_in(run.table, meaning, never);
  ListingSink sink;
  Found found;
  make({{shape.shape(), &allowed}, report, unique, limit, &sink}, never)
      ->match(run.graphs[0], found.tally);
  found.mappings = std::move(sink.mappings);
  std::ranges::sort(found.mappings);
  return found;
}

void MatchCase::expect_brute_force_answers(const MakeMatcher& make) const {
  const std::vector<Images> all = brute_force(pattern, graph, directed, meaning);
  const auto covers_of = [&](const std::vector<Images>& mappings) {
    std::set<Cover> covers;
    for (const Images& mapping : mappings)
      covers.insert(cover_of(mapping, pattern, graph, directed));
    return covers.size();
  };

  EXPECT_EQ(run(make, Report::graphs).tally.mappings.value(), all.empty() ? 0 : 1);
  const Found first = run(make, Report::first);
  EXPECT_EQ(first.mappings.size(), all.empty() ? 0 : 1);
  EXPECT_TRUE(std::ranges::includes(all, first.mappings));

  const size_t covers = covers_of(all);
  for (const bool unique : {false, true}) {
    for (const uint64_t limit : {0, 3}) {
      SCOPED_TRACE(::testing::Message() << "unique " << unique << ", limit " << limit);
      const uint64_t whole = unique ? covers : all.size();
      const uint64_t expected = limit == 0 ? whole : std::min(whole, limit);
      const Found counted = run(make, Report::count, unique, limit);
      EXPECT_EQ(counted.tally.mappings.value(), expected);
      EXPECT_EQ(counted.tally.limited, limit != 0 && whole >= limit);
      const Found listed = run(make, Report::all, unique, limit);
      EXPECT_EQ(listed.tally.mappings.value(), expected);
      EXPECT_EQ(listed.mappings.size(), expected);
      ASSERT_TRUE(std::ranges::includes(all, listed.mappings));
      if (unique) {
        EXPECT_EQ(covers_of(listed.mappings), expected);
      }
    }
  }
}

void expect_table_of_meanings(const MakeMatcher& make) {
  struct Row {
    std::string pattern;
    std::string graph;
    uint64_t subgraph;
    uint64_t unique;
    uint64_t induced;
  };
  const std::vector<Row> rows{{"a-b b-c", "1-2 2-3 3-1", 6, 3, 0},
                              {"a-b c-d", "1-2 2-3 3-4", 8, 1, 0},
                              {"a-b b-c", "1-2", 0, 0, 0},
                              {"a-a", "1-2 2-3", 0, 0, 0},
                              {"a", "1-1", 1, 1, 0},
                              {"a-b a-b", "1-2 2-3 3-4", 0, 0, 0},
                              {"a>b b>a", "1>2 2>3 1>3", 0, 0, 0},
                              {"a>b b>c c>a", "1>2 2>3 3>1", 3, 1, 3},
                              {"a-a:red", "1-1:blue", 0, 0, 0},
                              {"a>b", "1>2 2>1", 2, 2, 0},
                              {"a-b", "1-2 1-2", 2, 1, 0},
                              {"a:C a-b", "1:C 2:C 1-2", 2, 1, 2},
                              {"a:*", "1:C", 0, 0, 0}};
  for (const Row& row : rows) {
    SCOPED_TRACE(row.pattern + " in " + row.graph);
    MatchCase one{pattern_from(graph_of(row.pattern)), graph_of(row.graph),
                  row.pattern.find('>') != std::string::npos};
    EXPECT_EQ(one.run(make, Report::count).tally.mappings.value(), row.subgraph);
    EXPECT_EQ(one.run(make, Report::count, true).tally.mappings.value(), row.unique);
    one.meaning = Meaning::induced;
    EXPECT_EQ(one.run(make, Report::count).tally.mappings.value(), row.induced);
  }
}

}  // namespace graphsieve::testing
