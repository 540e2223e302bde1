#include <fmt/core.h>
#include <gtest/gtest.h>

#include "graph/packer.h"
#include "match/subgraph/algorithm.h"
#include "match/subgraph/motif_count.h"
#include "match/subgraph/sorted_lists.h"
#include "match/subgraph/sparse_search.h"
#include "tests/match/thread_crew.h"

namespace graphsieve::testing {
namespace {

// The sparse strategy, whatever the graph.
class SparseMatcher final : public Matcher {
 public:
  SparseMatcher(const MatchTask& task, Interrupt& interrupt)
      : task_(task), search_(task_, interrupt) {}
  void match(PackedGraph graph, Tally& tally) override {
    if (!task_.pattern.fits_size(graph.vertex_count(), graph.pair_count())) return;
    search_.search(graph, graph.simple(task_.pattern.graph_kinds(), scratch_), tally);
  }

 private:
  MatchTask task_;
  SparseSearch search_;
  SimpleGraphBuffer scratch_;
};

std::unique_ptr<Matcher> make_sparse(const MatchTask& task, Interrupt& interrupt) {
  return std::make_unique<SparseMatcher>(task, interrupt);
}

std::unique_ptr<Matcher> make_vf2(const MatchTask& task, Interrupt& interrupt) {
  return matcher_for(Vf2Options{}, task, interrupt);
}

Graph network(uint64_t seed, uint32_t size, double density, bool is_labelled) {
  Random random(seed);
  std::string sketch;
  for (uint32_t a = 0; a < size; ++a) {
    sketch += fmt::format("{}{} ", a, is_labelled && chance(random, 0.8) ? ":A" : "");
  }
  for (uint32_t a = 0; a < size; ++a) {
    for (uint32_t b = 0; b < a; ++b) {
      // Vertex 0 is a hub.
      if (!chance(random, b == 0 ? 0.9 : density)) continue;
      sketch += fmt::format("{}-{}{} ", a, b, is_labelled && chance(random, 0.9) ? ":x" : "");
    }
  }
  return graph_of(sketch);
}

TEST(SortedLists, IntersectAsTheStandardLibraryDoes) {
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    Random random(seed);
    std::array<std::vector<uint32_t>, 2> lists;
    const uint32_t range = between(random, 0, 600);
    for (auto& list : lists) {
      const double share = std::array{0.003, 0.02, 0.3, 0.95}[between(random, 0, 3)];
      for (uint32_t vertex = 0; vertex < range; ++vertex) {
        if (chance(random, share)) list.push_back(vertex);
      }
    }
    std::vector<uint32_t> expected;
    std::ranges::set_intersection(lists[0], lists[1], std::back_inserter(expected));
    std::vector<uint32_t> out(std::min(lists[0].size(), lists[1].size()));
    out.resize(intersect_lists(lists[0], lists[1], out.data()).size());
    ASSERT_EQ(out, expected) << seed;
  }
}

TEST(Sparse, EqualsBruteForce) {
  ThreadCrew crew;
  for (uint64_t seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    MatchCase::random(seed).expect_brute_force_answers(seed % 2 == 0 ? make_sparse
                                                                     : crew.joining(make_sparse));
  }
}

TEST(Sparse, AgreesWithVf2OnCasesBeyondBruteForce) {
  for (uint64_t seed = 0; seed < 2000; ++seed) {
    const MatchCase one = MatchCase::random(seed, 10, 24);
    const Report report = seed % 2 == 0 ? Report::count : Report::all;
    ASSERT_EQ(one.run(make_sparse, report, false, 3000).tally.mappings.value(),
              one.run(make_vf2, report, false, 3000).tally.mappings.value())
        << seed;
  }
}

TEST(Sparse, CountsTheLeavesOfAHub) {
  const Graph graph = network(1, 120, 0.02, false);
  for (const char* tree : {"a-b b-c c-d d-e", "a-b b-c c-d c-e", "a-b b-c c-a c-d c-e"}) {
    const MatchCase one{pattern_from(graph_of(tree)), graph};
    EXPECT_EQ(one.run(make_sparse, Report::count).tally.mappings.value(),
              one.run(make_vf2, Report::count).tally.mappings.value());
  }
}

TEST(Sparse, StartsAgainFromWhereItFailed) {
  // Long paths abound, each ending where a triangle ought to be: at a cycle of six.
  std::string graph = "s:start s-0 ";
  for (int a = 0; a < 14; ++a) {
    for (int b = 0; b < a; ++b) graph += fmt::format("{}-{} ", a, b);
  }
  for (int a = 0; a < 60; ++a) {
    graph += fmt::format("x{0}:{1} x{0}-x{2} x{0}-{3} ", a, "XYZ"[a % 3], a / 6 * 6 + (a + 1) % 6,
                         a % 14);
  }
  const std::string pattern = "s:start s-a a-b b-c c-d d-e e-f f-g g-h h-x x:X y:Y z:Z x-y y-z z-x";
  MatchCase one{pattern_from(graph_of(pattern)), graph_of(graph)};
  ThreadCrew crew;
  const Found none = one.run(crew.joining(make_sparse), Report::all);
  EXPECT_TRUE(none.mappings.empty());
  EXPECT_GT(none.tally.nodes, 8192);
  EXPECT_LT(none.tally.nodes, 100'000);
}

TEST(Motifs, AreCountedAsVf2FindsThem) {
  const std::vector<std::string> motifs{
      "ab bc",          "ab bc ca",          "ab bc cd",
      "ab ac ad",       "ab bc cd da",       "ab bc ca ad",
      "ab bc cd da ac", "ab ac ad bc bd cd", "ab ac ad ae bc bd be cd ce de"};
  const MakeMatcher make_motif = [](const MatchTask& task, Interrupt& interrupt) {
    EXPECT_TRUE(counts_a_motif(task));
    return make_sparse(task, interrupt);
  };
  for (uint64_t seed = 0; seed < 48; ++seed) {
    const Graph graph = network(seed, 5 + seed / 3, seed % 5 == 0 ? 0.15 : 0.6, seed % 4 != 0);
    for (const std::string& motif : motifs) {
      std::string sketch;
      for (size_t i = 0; i < motif.size(); i += 3) {
        sketch += fmt::format("{}-{}{} ", motif[i], motif[i + 1], seed % 4 == 1 ? ":x" : "");
        if (seed % 4 == 2) sketch += fmt::format("{}:A {}:A ", motif[i], motif[i + 1]);
      }
      for (const Meaning meaning : {Meaning::subgraph, Meaning::induced}) {
        const MatchCase one{pattern_from(graph_of(sketch)), graph, false, meaning};
        const bool unique = seed % 3 == 0;
        ASSERT_EQ(one.run(make_motif, Report::count, unique).tally.mappings.value(),
                  one.run(make_vf2, Report::count, unique).tally.mappings.value())
            << seed << ": " << sketch;
      }
    }
  }
}

TEST(Motifs, CliquesSpanSeveralWords) {
  const MatchCase one{pattern_from(graph_of("a-b a-c a-d b-c b-d c-d")), network(0, 150, 1, false)};
  // A limit turns the formulas off.
  EXPECT_EQ(one.run(make_sparse, Report::count, true).tally.mappings.value(),
            one.run(make_sparse, Report::count, true, UINT64_MAX).tally.mappings.value());
}

TEST(Motifs, AnInterruptedCountOfCliquesKeepsWhatItHas) {
  const MatchCase one{pattern_from(clique(6)), clique(300)};
  int checks = 0;
  Interrupt soon([&] {
    if (++checks > 100) throw Interrupted{};
  });
  Interrupt never;
  const PackedRun run = pack({&one.graph, 1}, false, never);
  const PatternShape shape(one.pattern, false, never);
  const AllowedKinds allowed = shape.allowed_in(run.table, Meaning::subgraph, never);
  Tally tally;
  EXPECT_THROW(make_sparse({{shape.shape(), &allowed}, Report::count, true}, soon)
                   ->match(run.graphs[0], tally),
               Interrupted);
  EXPECT_GT(tally.mappings.value(), 0);
  EXPECT_LT(tally.mappings.value(), Count::combinations(300, 6).value());
}

// Stands for a sequence of mappings.
struct Digest final : MappingSink {
  void take(Mapping mapping) override {
    for (const uint32_t image : mapping) value = value * 1000003 + image + 1;
  }
  uint64_t value = 0;
};

TEST(WorkSharing, ChangesNeitherTheMappingsNorTheirOrder) {
  const Graph graph = network(2, 240, 0.04, true);
  for (const char* pattern : {"a-b b-c c-d d-e e-f f-a", "a-b b-c c-d d-e e-f f-g g-a a-d b-f"}) {
    const MatchCase one{pattern_from(graph_of(pattern)), graph};
    for (const Report report : {Report::count, Report::all}) {
      const uint64_t whole = one.run(make_sparse, Report::count, true).tally.mappings.value();
      for (const uint64_t limit : {uint64_t{0}, whole * 3 / 4, whole}) {
        const auto answer = [&](Crew* crew) {
          Digest digest;
          const auto make = [&](MatchTask task, Interrupt& interrupt) {
            task.sink = &digest;
            task.crew = crew;
            return make_sparse(task, interrupt);
          };
          const Tally tally = one.run(make, report, true, limit).tally;
          return std::tuple(tally.mappings.value(), tally.limited, digest.value);
        };
        ThreadCrew crew;
        EXPECT_EQ(answer(&crew), answer(nullptr)) << pattern << ", limit " << limit;
        EXPECT_GT(crew.recruited(), 0);
      }
    }
  }
}

// A tree of one level, slow enough to be shared, whose mappings are the `wanted` images.
Tally search_numbers(MatchTask task, Interrupt& interrupt, std::function<bool(uint32_t)> wanted) {
  const std::array<uint32_t, 1> one_vertex{};
  task.pattern.shape.vertex_kinds = one_vertex;
  Tally tally;
  search_shared(task, interrupt, tally, [&](const SearchLane& lane) {
    return [&](const Subtree& subtree) {
      std::vector<uint32_t> left = subtree.choices;
      for (uint32_t i = 0; subtree.choices.empty() && i < 2000; ++i) left.push_back(i);
      for (size_t i = 0; i < left.size(); ++i) {
        if (lane.is_asked && i + 1 < left.size()) {
          const size_t middle = (i + 1 + left.size()) / 2;
          lane.give({.choices = {left.begin() + middle, left.end()}});
          left.resize(middle);
        }
        std::this_thread::sleep_for(std::chrono::microseconds(20));
        lane.interrupt.check_now();
        if (!wanted(left[i])) continue;
        lane.tally.mappings += 1;
        if (lane.task.report == Report::first) lane.task.sink->take({&left[i], 1});
        if (lane.task.wants_one()) return;
      }
    };
  });
  return tally;
}

TEST(WorkSharing, FindsTheFirstMappingThoughALaterOneComesSooner) {
  ThreadCrew crew;
  Interrupt never;
  Digest digest;
  const auto wanted = [](uint32_t image) { return image >= 900; };
  for (const Report report : {Report::first, Report::graphs}) {
    const MatchTask task{.report = report, .sink = &digest, .crew = &crew};
    EXPECT_EQ(search_numbers(task, never, wanted).mappings.value(), 1);
  }
  EXPECT_EQ(digest.value, 901);
}

TEST(WorkSharing, PassesOnAnInterruptionAndARecruitsFailure) {
  ThreadCrew crew;
  const MatchTask task{.report = Report::count, .crew = &crew};
  int checks = 0;
  Interrupt soon([&] {
    if (++checks > 100) throw Interrupted{};
  });
  EXPECT_THROW(search_numbers(task, soon, [](uint32_t) { return true; }), Interrupted);
  Interrupt never;
  const auto fails = [](uint32_t image) { return image == 1500 ? throw std::bad_alloc() : true; };
  EXPECT_THROW(search_numbers(task, never, fails), std::bad_alloc);
}

}  // namespace
}  // namespace graphsieve::testing
