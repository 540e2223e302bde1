// Nešetřil and Ossona de Mendez's method for classes of bounded expansion, as given by Rapavá,
// "Algoritmy založené na omezené expanzi - implementace a vyhodnocení" (2014), chapter 1.
//
// For a pattern of k vertices, augment a low in-degree orientation of the graph until its greedy
// colouring is (k + 1)-centred. Any k colours then induce a subgraph with a treedepth forest of
// height k, over which a dynamic programme finds the pattern. For a fixed pattern and class the
// time is linear in the graph, with a factor that grows as k^k and with the sets of colours.
//
// Departures:
// - Augmenting stops as soon as the colouring is centred, long before the R(p) rounds that make
//   sure of it. Fewer rounds mean far fewer colours.
// - A connected pattern is sought only in components that have all the colours of their set, and
//   these are grown from the graph, so sets whose colours never meet are never formed. A subgraph
//   with too few vertices, edges or fitting labels is passed over.
// - The programme counts, and remembers how each entry came about so that it can list. It keeps
//   only mappings that use every colour of the set, so each is found under one set.
// - It also checks labels, directions and, for induced matching, missing edges.

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "graph/error.h"
#include "match/subgraph/centred_colouring.h"
#include "match/subgraph/colour_sets.h"
#include "match/subgraph/forest_programme.h"

namespace graphsieve {
namespace {

bool is_connected(const SimpleGraph& pattern) {
  uint32_t reached = 1;
  for (uint32_t round = 1; round < pattern.vertex_count(); ++round) {
    for (uint32_t vertex = 0; vertex < pattern.vertex_count(); ++vertex) {
      for (const uint32_t next : pattern.neighbours(vertex)) {
        reached |= ((reached >> vertex) & 1) << next;
      }
    }
  }
  return reached + 1 == 1U << pattern.vertex_count();
}

class BoundedExpansion final : public InstanceMatcher {
 public:
  BoundedExpansion(const BoundedExpansionOptions& options, const MatchTask& task,
                   Interrupt& interrupt)
      : InstanceMatcher(task, interrupt),
        max_colours_(options.max_colours),
        size_(task.pattern.shape.vertex_count()),
        is_connected_(is_connected(task.pattern.shape)) {
    for (uint32_t vertex = 0; vertex < size_; ++vertex) {
      for (uint32_t degree = task.pattern.shape.degree(vertex); degree < size_; ++degree) {
        roles_by_degree_[degree] |= 1 << vertex;
      }
    }
  }

  Figures figures() const override {
    return {{"colours", most_colours_}, {"rounds", most_rounds_}};
  }

 private:
  void search() override {
    const SimpleGraph& graph = instance_.graph();
    CentredColouring colouring =
        centred_colouring(graph, size_ + 1, max_colours_, instance_.interrupt());
    most_colours_ = std::max(most_colours_, colouring.count);
    most_rounds_ = std::max(most_rounds_, colouring.rounds);

    roles_.assign(graph.vertex_count(), 0);
    for (uint32_t image = 0; image < graph.vertex_count(); ++image) {
      instance_.interrupt().tick(size_);
      for (uint32_t vertex = 0; vertex < size_; ++vertex) {
        if (instance_.vertex_fits(vertex, image)) roles_[image] |= 1 << vertex;
      }
      roles_[image] &= roles_with_degree(graph.degree(image));
      if (roles_[image] == 0) colouring.colours[image] = kNone;
    }
    positions_.resize(graph.vertex_count());

    ColourSets sets(graph, std::move(colouring.colours), colouring.count, instance_.interrupt());
    const auto visit = [&](std::span<const uint32_t> colours, std::span<const uint32_t> vertices) {
      if (vertices.size() < size_ || !take_subgraph(sets, colours, vertices)) return true;
      forest_.clear();
      waiting_.resize(members_.size());
      std::iota(waiting_.begin(), waiting_.end(), 0);
      levels_.assign(members_.size(), 0);
      plant_trees(0, members_.size(), 0);
      return programme_.run(forest_);
    };
    is_connected_ ? sets.for_each_component(size_, visit) : sets.for_each_set(size_, visit);
  }

  uint8_t roles_with_degree(size_t degree) const {
    return roles_by_degree_[std::min<size_t>(degree, size_ - 1)];
  }

  // Copies the subgraph, numbered by position in `vertices`. False if it cannot hold a match.
  bool take_subgraph(const ColourSets& sets, std::span<const uint32_t> colours,
                     std::span<const uint32_t> vertices) {
    for (uint32_t i = 0; i < vertices.size(); ++i) positions_[vertices[i]] = i;
    members_.clear();
    neighbours_.clear();
    uint32_t filled_roles = 0;
    uint32_t usable_colours = 0;
    size_t usable_vertices = 0;
    for (const uint32_t vertex : vertices) {
      ForestVertex& member = members_.emplace_back(ForestVertex{.vertex = vertex});
      for (size_t i = 0; i < colours.size(); ++i) {
        if (colours[i] == sets.colour(vertex)) {
          member.colour = 1 << i;
          continue;
        }
        for (const uint32_t next : sets.neighbours(vertex, colours[i])) {
          neighbours_.add(positions_[next]);
        }
      }
      const size_t degree = neighbours_.end_list().size();
      instance_.interrupt().tick(4 + degree);
      member.roles = roles_[vertex] & roles_with_degree(degree);
      if (member.roles == 0) continue;
      filled_roles |= member.roles;
      usable_colours |= member.colour;
      ++usable_vertices;
    }
    return neighbours_.total_length() >= instance_.pattern().arc_count() &&
           usable_vertices >= size_ && filled_roles + 1 == 1U << size_ &&
           usable_colours + 1 == 1U << colours.size();
  }

  // Section 1.4: each component of the members waiting from `begin` to `end` becomes a tree under
  // a vertex whose colour it has once. A member's level is one more than the depth at which it was
  // last put in a component, or kNone once it is in the forest.
  void plant_trees(size_t begin, size_t end, uint32_t depth) {
    for (size_t start = begin; start < end; ++start) {
      if (levels_[waiting_[start]] != depth) continue;
      const size_t first = waiting_.size();
      waiting_.push_back(uint32_t{waiting_[start]});
      levels_[waiting_.back()] = depth + 1;
      uint32_t seen = 0;
      uint32_t repeated = 0;
      for (size_t i = first; i < waiting_.size(); ++i) {
        const uint32_t member = waiting_[i];
        instance_.interrupt().tick(4 + neighbours_[member].size());
        repeated |= seen & members_[member].colour;
        seen |= members_[member].colour;
        for (const uint32_t next : neighbours_[member]) {
          if (levels_[next] != depth) continue;
          levels_[next] = depth + 1;
          waiting_.push_back(next);
        }
      }
      const uint32_t root =
          *std::find_if(waiting_.begin() + first, waiting_.end(),
                        [&](uint32_t m) { return (members_[m].colour & repeated) == 0; });
      levels_[root] = kNone;
      forest_.push_back(members_[root]);
      forest_.back().depth = depth;
      plant_trees(first, waiting_.size(), depth + 1);
      waiting_.resize(first);
    }
  }

  uint32_t max_colours_;
  uint32_t size_;
  bool is_connected_;
  // Roles are sets of pattern vertices, a bit each.
  std::array<uint8_t, ForestProgramme::kMostVertices> roles_by_degree_{};
  std::vector<uint8_t> roles_;
  uint32_t most_colours_ = 0;
  uint32_t most_rounds_ = 0;

  // The subgraph of one set of colours.
  std::vector<uint32_t> positions_;
  std::vector<ForestVertex> members_;
  VertexLists neighbours_;
  std::vector<uint32_t> waiting_;
  std::vector<uint32_t> levels_;
  std::vector<ForestVertex> forest_;
  ForestProgramme programme_{instance_};
};

}  // namespace

std::unique_ptr<Matcher> matcher_for(const BoundedExpansionOptions& options, const MatchTask& task,
                                     Interrupt& interrupt) {
  const uint32_t size = task.pattern.shape.vertex_count();
  if (size > BoundedExpansionOptions::kMostPatternVertices) {
    refuse(
        "bounded-expansion takes patterns of up to {} vertices, and this has {}; use "
        "--algorithm auto",
        BoundedExpansionOptions::kMostPatternVertices, size);
  }
  return std::make_unique<BoundedExpansion>(options, task, interrupt);
}

}  // namespace graphsieve
