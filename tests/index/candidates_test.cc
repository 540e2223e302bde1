#include "index/candidates.h"

#include <gtest/gtest.h>

#include <numeric>
#include <roaring/roaring.hh>

#include "graph/packer.h"
#include "index/contained.h"
#include "match/subgraph/matcher.h"
#include "tests/support/brute_force.h"
#include "tests/support/graphs.h"

namespace graphsieve::testing {
namespace {

struct Indexed {
  Indexed(std::vector<Graph> some, bool is_directed)
      : graphs(std::move(some)),
        directed(is_directed),
        run(pack(graphs, directed, never)),
        index(SegmentIndex::build(run.table, run.graphs, never)) {}

  // Checks the candidates against a match of every graph. Returns how many of each there are.
  std::pair<size_t, size_t> check(const Pattern& pattern, Meaning meaning) {
    const PatternShape shape(pattern, directed, never);
    const AllowedKinds allowed = shape.allowed_in(run.table, meaning, never);
    const CompiledPattern compiled{shape.shape(), &allowed};
    const Candidates found = candidates(index, compiled, never);
    const auto matcher = make_auto_matcher({compiled}, never);
    size_t hits = 0;
    for (uint32_t position = 0; position < graphs.size(); ++position) {
      Tally tally;
      matcher->match(run.graphs[position], tally);
      const bool is_hit = tally.mappings.value() != 0;
      hits += is_hit ? 1 : 0;
      EXPECT_TRUE(found.graphs.contains(position) || !is_hit) << sketch_of(graphs[position]);
      EXPECT_TRUE(is_hit || !found.hits || !found.hits->contains(position))
          << sketch_of(graphs[position]);
    }
    answered += found.hits ? 1 : 0;
    return {found.graphs.positions().size(), hits};
  }

  Interrupt never;
  std::vector<Graph> graphs;
  bool directed;
  PackedRun run;
  SegmentIndex index;
  size_t answered = 0;
};

// Now and then a graph is too dense for trees, and labels are more than there are classes.
Indexed random_collection(Random& random, uint32_t size, uint32_t most_vertices) {
  Style style = random_style(random);
  if (chance(random, 0.1)) style.vertex_labels = 400;
  if (chance(random, 0.1)) style.edge_labels = 50;
  std::vector<Graph> graphs;
  for (uint32_t i = 0; i < size; ++i) {
    Style own = style;
    if (chance(random, 0.03)) own.density = 6;
    graphs.push_back(random_graph(random, own, between(random, 0, most_vertices)));
  }
  return {std::move(graphs), style.directed};
}

TEST(Index, NeverDiscardsAHitAndNeverVouchesForAMiss) {
  size_t answered = 0;
  size_t with_capped = 0;
  for (uint64_t seed = 0; seed < 120 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Indexed indexed = random_collection(random, seed % 2 == 0 ? 60 : 1000, 14);
    for (int i = 0; i < 60; ++i) {
      const Graph& source = indexed.graphs[random() % indexed.graphs.size()];
      if (source.vertex_count() == 0) continue;
      const auto meaning = static_cast<Meaning>(between(random, 0, 3) % 3);
      const uint32_t size =
          meaning == Meaning::exact ? source.vertex_count() : between(random, 1, 8);
      const Graph part = random_part(random, source, size, meaning == Meaning::subgraph ? 0.8 : 1);
      SCOPED_TRACE(sketch_of(part));
      indexed.check(loosened(random, part), meaning);
    }
    answered += indexed.answered;
    with_capped += indexed.index.capped().size() != 0 ? 1 : 0;
  }
  EXPECT_GT(answered, 500);
  EXPECT_GT(with_capped, 50);
}

TEST(Index, LeavesFewFalseCandidatesAmongMolecules) {
  Random random(1);
  std::vector<Graph> graphs(6000);
  for (Graph& graph : graphs) graph = molecule_like(random, between(random, 10, 40));
  Indexed indexed(graphs, false);
  EXPECT_EQ(indexed.index.capped().size(), 0);
  size_t left = 0;
  size_t hits = 0;
  for (int i = 0; i < 100; ++i) {
    const Graph part = connected_part(random, graphs[i], between(random, 3, 12));
    const auto [some_left, some_hits] = indexed.check(pattern_from(part), Meaning::subgraph);
    left += some_left;
    hits += some_hits;
  }
  EXPECT_LT(left, hits * 3 / 2);
}

TEST(Index, TellsRingsApartWithoutLabels) {
  Indexed indexed(
      {graph_of("a:C a-b b-c c-d d-e e-f f-a"), graph_of("a-b b-c c-d d-e e-f f-g g-a")}, false);
  const Pattern ring = pattern_from(graph_of("a-b b-c c-d d-e e-f f-a"));
  EXPECT_EQ(indexed.check(ring, Meaning::subgraph), (std::pair<size_t, size_t>(1, 1)));
}

TEST(Index, NeverDiscardsAGraphThatTheQueryContains) {
  size_t total = 0;
  size_t left = 0;
  for (uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    Random random(seed);
    Style style = random_style(random);
    style.attributes = 0;
    const Graph query = random_graph(random, style, between(random, 4, 9));
    std::vector<Graph> graphs;
    for (int i = 0; i < 20; ++i) {
      graphs.push_back(random_part(random, query, between(random, 1, 5), 0.8));
      graphs.push_back(random_graph(random, style, between(random, 1, 5)));
    }
    Indexed indexed(graphs, style.directed);
    const PackedRun host = pack({&query, 1}, style.directed, indexed.never);
    std::vector<Predicate> predicates;
    for (const Tag& tag : indexed.run.table.tags()) predicates.push_back(predicate_from(tag));
    const Meaning meaning = seed % 3 == 0 ? Meaning::induced : Meaning::subgraph;
    const AllowedKinds allowed(indexed.run.table.kinds(), predicates, host.table, meaning,
                               indexed.never);
    SimpleGraphBuffer scratch;
    const GraphSet found = contained_candidates(
        indexed.index, allowed, host.graphs[0].simple(host.table.kinds(), scratch), indexed.never);
    for (uint32_t position = 0; position < graphs.size(); ++position) {
      if (found.contains(position)) continue;
      EXPECT_TRUE(
          brute_force(pattern_from(graphs[position]), query, style.directed, meaning).empty())
          << seed << ": " << sketch_of(graphs[position]) << " in " << sketch_of(query);
    }
    total += graphs.size();
    left += found.positions().size();
  }
  EXPECT_LT(left, total * 4 / 5);
}

TEST(PostingList, IsAPortableRoaringBitmap) {
  for (const size_t size : {1, 4096, 4097, 65536}) {
    std::vector<uint16_t> positions(size);
    std::iota(positions.begin(), positions.end(), 65536 - size);
    std::string bytes;
    PostingList::write(positions, bytes);
    const Roaring read = Roaring::readSafe(bytes.data(), bytes.size());
    EXPECT_EQ(read.cardinality(), size);
    EXPECT_EQ(read.minimum(), positions.front());
    GraphSet set(65536);
    set.keep(PostingList(bytes.data()));
    EXPECT_TRUE(std::ranges::equal(set.positions(), positions));
  }
}

}  // namespace
}  // namespace graphsieve::testing
