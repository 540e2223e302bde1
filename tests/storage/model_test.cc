// The store against a plain list of graphs, over random writes, merges and reopenings.

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "index/candidates.h"
#include "match/subgraph/matcher.h"
#include "storage/check.h"
#include "tests/storage/stored.h"
#include "tests/support/brute_force.h"
#include "tests/support/temporary_folder.h"

namespace graphsieve::testing {
namespace {

using Model = std::vector<Graph>;

// Through the stored kinds, index and packed graphs.
std::vector<std::pair<std::string, uint64_t>> search(const Snapshot& snapshot,
                                                     const Pattern& pattern) {
  Interrupt never;
  const PatternShape shape(pattern, snapshot.info().spec.directed, never);
  std::vector<std::pair<std::string, uint64_t>> hits;
  for (const SegmentInfo& segment : snapshot.info().segments) {
    const auto kinds = snapshot.kinds(segment, never);
    const auto graphs = snapshot.graphs(segment, never);
    const BoundPattern bound(shape, *kinds, Meaning::subgraph, never);
    const auto matcher = make_auto_matcher({bound.compiled(), Report::count}, never);
    const Candidates found = candidates(*snapshot.index(segment, never), bound, never);
    for (const uint32_t position : found.graphs.positions()) {
      Tally tally;
      if (!segment.is_deleted(position)) matcher->match((*graphs)[position], tally);
      if (tally.mappings.value() == 0) continue;
      hits.emplace_back(snapshot.ids(segment)->id(position), tally.mappings.value());
    }
  }
  return hits;
}

void expect_equal(const Snapshot& snapshot, const Model& model, Random& random) {
  std::vector<std::string> ids;
  uint64_t vertices = 0;
  uint64_t edges = 0;
  for (const Graph& graph : model) {
    ids.push_back(graph.id);
    vertices += graph.vertex_count();
    edges += graph.edges.size();
    ASSERT_EQ(snapshot.graph(graph.id), graph);
  }
  ASSERT_EQ(ids_in(snapshot), ids);
  EXPECT_EQ(snapshot.info().graph_count, model.size());
  EXPECT_EQ(snapshot.info().vertex_count, vertices);
  EXPECT_EQ(snapshot.info().edge_count, edges);
  std::vector<std::string> exported;
  snapshot.for_each_record([&](auto record) { exported.push_back(decode_record_head(record).id); });
  EXPECT_EQ(exported, ids);
  if (model.empty()) return;

  const Pattern pattern =
      loosened(random, random_part(random, model[random() % model.size()], 3, 0.8));
  std::vector<std::pair<std::string, uint64_t>> expected;
  for (const Graph& graph : model) {
    const auto mappings =
        brute_force(pattern, graph, snapshot.info().spec.directed, Meaning::subgraph);
    if (!mappings.empty()) expected.emplace_back(graph.id, mappings.size());
  }
  EXPECT_EQ(search(snapshot, pattern), expected);
}

class Simulation {
 public:
  explicit Simulation(uint64_t seed) : random_(seed), style_(random_style(random_)) {
    reopen();
    for (const char* name : {"c", "d"}) database_->create({name, Content::graphs, style_.directed});
  }

  void step() {
    const std::string name = chance(random_, 0.8) ? "c" : "d";
    const Snapshot before = database_->snapshot(name);
    const Model model_before = models_[name];
    // A merge that is claimed now and runs after the change must not undo it.
    auto merge = chance(random_, 0.4) ? Merge::claim(*database_, name, MergeUrge::settle) : nullptr;
    const uint32_t choice = between(random_, 0, 29);
    if (choice < 16) {
      write(name);
    } else if (choice < 25) {
      remove(name);
    } else if (choice < 29) {
      merge_all(*database_, name, choice % 2 == 0 ? MergeUrge::settle : MergeUrge::while_loading);
    } else {
      merge.reset();
      database_->drop(name);
      database_->create({name, Content::graphs, style_.directed});
      models_[name].clear();
    }
    Interrupt never;
    if (merge) merge->run(never);
    expect_equal(before, model_before, random_);
    for (const auto& [collection, model] : models_) {
      expect_equal(database_->snapshot(collection), model, random_);
    }
  }

  void expect_no_problem() const {
    Interrupt never;
    const Check check(*database_);
    for (size_t step = 0; step < check.step_count(); ++step) {
      for (const Problem& problem : check.run(step, never)) ADD_FAILURE() << problem.description;
    }
  }

  void reopen() {
    database_.reset();
    const size_t cache_bytes = chance(random_, 0.5) ? 20000 : 1 << 20;
    database_.emplace(folder_.path(), DatabaseOptions{Access::create, cache_bytes, 16});
  }

 private:
  std::string random_id() { return "g" + std::to_string(between(random_, 0, 59)); }

  void write(const std::string& name) {
    std::map<std::string, Graph> by_id;
    for (uint32_t i = between(random_, 1, 7); i > 0; --i) {
      Graph graph = random_graph(random_, style_, between(random_, 1, 6));
      graph.id = random_id();
      graph.properties = {{"weight", 1.5}, {"note", graph.id}, {"rank", int64_t{-3}}, {"ok", true}};
      if (chance(random_, 0.3)) graph.vertex_names.assign(graph.vertex_count(), "v");
      by_id[graph.id] = graph;
    }
    const auto policy = static_cast<OnExisting>(between(random_, 0, 2));
    Model& model = models_[name];
    std::vector<Graph> graphs;
    uint64_t stored = 0;
    for (const auto& [id, graph] : by_id) {
      graphs.push_back(graph);
      const auto old = std::ranges::find(model, id, &Graph::id);
      if (old != model.end() && policy != OnExisting::replace) continue;
      if (old != model.end()) model.erase(old);
      model.push_back(graph);
      ++stored;
    }
    Load file(*database_, name, {policy});
    EXPECT_EQ(commit(file, graphs).stored, stored);
  }

  void remove(const std::string& name) {
    std::set<std::string> ids;
    for (uint32_t i = between(random_, 1, 12); i > 0; --i) ids.insert(random_id());
    const size_t found =
        std::erase_if(models_[name], [&](const Graph& g) { return ids.contains(g.id); });
    EXPECT_EQ(database_->remove(name, std::vector(ids.begin(), ids.end())).size(),
              ids.size() - found);
  }

  Random random_;
  Style style_;
  TemporaryFolder folder_;
  std::optional<Database> database_;
  std::map<std::string, Model> models_;
};

TEST(Store, EqualsAPlainModel) {
  for (uint64_t seed = 0; seed < 12 && !HasFailure(); ++seed) {
    Simulation simulation(seed);
    for (int step = 1; step <= 120 && !HasFailure(); ++step) {
      SCOPED_TRACE(::testing::Message() << "seed " << seed << ", step " << step);
      simulation.step();
      if (step % 30 == 0) simulation.expect_no_problem();
      if (step % 17 == 0) simulation.reopen();
    }
  }
}

}  // namespace
}  // namespace graphsieve::testing
