// Counts from degrees, from the triangles on each edge and from the two-edge paths between
// vertices, after Pinar, Seshadhri and Vishal, "ESCAPE: Efficiently Counting All 5-Vertex
// Subgraphs". In degeneracy order each pass costs edges × degeneracy. Cliques are sought on bit
// rows among the neighbours above their lowest vertex. An induced count is the plain one, less the
// copies that lie within denser motifs.

#include "match/subgraph/motif_count.h"

#include <algorithm>
#include <array>
#include <list>
#include <mutex>
#include <optional>

#include "match/subgraph/peeled_graph.h"
#include "match/subgraph/work_sharing.h"

namespace graphsieve {
namespace {

// Under 2^32 arcs hold fewer motifs than this can count; larger cliques would take too long to.
using Wide = __uint128_t;

// The motifs of one size, sparsest first.
enum Motif : uint8_t { path3, triangle, path4, star, cycle, paw, diamond, clique4, kMotifs };

struct Traits {
  uint32_t vertices;
  uint32_t edges;
  uint32_t highest_degree;
  uint32_t automorphisms;
  /// How many copies of this one each denser motif holds.
  std::array<uint8_t, kMotifs> copies_in;
};
constexpr std::array<Traits, kMotifs> kTraits{{{3, 2, 2, 2, {0, 3}},
                                               {3, 3, 2, 6, {}},
                                               {4, 3, 2, 2, {0, 0, 0, 0, 4, 2, 6, 12}},
                                               {4, 3, 3, 6, {0, 0, 0, 0, 0, 1, 2, 4}},
                                               {4, 4, 2, 8, {0, 0, 0, 0, 0, 0, 1, 3}},
                                               {4, 4, 3, 2, {0, 0, 0, 0, 0, 0, 4, 12}},
                                               {4, 5, 3, 4, {0, 0, 0, 0, 0, 0, 0, 6}},
                                               {4, 6, 3, 24, {}}}};

bool is_clique(const SimpleGraph& shape) {
  return shape.arc_count() == uint64_t{shape.vertex_count()} * (shape.vertex_count() - 1);
}

std::optional<Motif> motif_of(const SimpleGraph& shape) {
  uint32_t highest = 0;
  for (uint32_t vertex = 0; vertex < shape.vertex_count(); ++vertex) {
    if (shape.degree(vertex) == 0) return std::nullopt;
    highest = std::max(highest, shape.degree(vertex));
  }
  const auto* found = std::ranges::find_if(kTraits, [&](const Traits& traits) {
    return traits.vertices == shape.vertex_count() && 2 * traits.edges == shape.arc_count() &&
           traits.highest_degree == highest;
  });
  if (found == kTraits.end()) return std::nullopt;
  return static_cast<Motif>(found - kTraits.begin());
}

Wide pairs_of(uint64_t things) { return things * (things - 1) / 2; }

// One thread's counts of what a vertex is the lowest or the highest of.
class alignas(64) VertexCounter {
 public:
  VertexCounter(const PeeledGraph& graph, Interrupt& interrupt)
      : graph_(graph), interrupt_(interrupt), marks_(graph.vertex_count()) {}

  Wide triangles(uint32_t lowest) {
    const auto above = graph_.above(lowest);
    prefetch(above);
    mark(above, 1);
    uint64_t count = 0;
    for (const uint32_t middle : above) count += marked(graph_.above(middle));
    mark(above, 0);
    return count;
  }

  /// Sums `term(triangles on the edge, its lower end)` over the edges down from `highest`.
  template <typename Term>
  Wide over_edges(uint32_t highest, Term term) {
    prefetch(graph_.below(highest));
    mark(graph_.neighbours(highest), 1);
    Wide sum = 0;
    for (const uint32_t lower : graph_.below(highest)) {
      sum += term(marked(graph_.neighbours(lower)), lower);
    }
    mark(graph_.neighbours(highest), 0);
    return sum;
  }

  Wide cycles(uint32_t highest) {
    const auto for_each_path = [&](auto visit) {
      for (const uint32_t middle : graph_.below(highest)) {
        interrupt_.tick(graph_.degree(middle));
        for (const uint32_t end : graph_.neighbours(middle)) visit(end);
      }
    };
    uint64_t count = 0;
    prefetch(graph_.below(highest));
    for_each_path([&](uint32_t end) {
      count += marks_[end];
      marks_[end] += end < highest ? 1 : 0;
    });
    for_each_path([&](uint32_t end) { marks_[end] = 0; });
    return count;
  }

  /// Adds to the total as it goes, since one vertex may take for ever.
  void add_cliques(uint32_t lowest, uint32_t size) {
    if (graph_.above(lowest).size() < size - 1) return;
    above_.assign(graph_.above(lowest).begin(), graph_.above(lowest).end());
    std::ranges::sort(above_);
    const std::span<const uint32_t> above = above_;
    prefetch(above);
    // Column 0 takes the neighbours that are not among `above`, which saves a branch.
    for (uint32_t i = 0; i < above.size(); ++i) marks_[above[i]] = i;
    rows_.reset(above.size(), above.size());
    for (uint32_t i = 0; i < above.size(); ++i) {
      const MutableBitRow row = rows_[i];
      interrupt_.tick(graph_.above(above[i]).size());
      for (const uint32_t next : graph_.above(above[i])) set_bit(row, marks_[next]);
      clear_bit(row, 0);
    }
    mark(above, 0);
    levels_.reset(size, above.size());
    fill_bits(levels_[size - 1], above.size());
    add_cliques_among(size - 1);
  }

  Wide total = 0;

 private:
  void prefetch(std::span<const uint32_t> vertices) const {
    for (const uint32_t vertex : vertices) __builtin_prefetch(graph_.above(vertex).data());
  }

  void mark(std::span<const uint32_t> vertices, uint32_t value) {
    interrupt_.tick(vertices.size());
    for (const uint32_t vertex : vertices) marks_[vertex] = value;
  }

  uint32_t marked(std::span<const uint32_t> vertices) {
    interrupt_.tick(1 + vertices.size() / 2);
    uint32_t count = 0;
    for (const uint32_t vertex : vertices) count += marks_[vertex];
    return count;
  }

  // The cliques of `size`, at least 2, in levels_[size].
  void add_cliques_among(uint32_t size) {
    const BitRow members = levels_[size];
    const MutableBitRow rest = levels_[size - 1];
    for_each_bit(members, [&](uint32_t member) {
      interrupt_.tick(rest.size());
      const BitRow row = rows_[member];
      for (size_t i = 0; i < rest.size(); ++i) rest[i] = members[i] & row[i];
      const size_t left = count_bits(rest);
      if (size == 2) {
        total += left;
      } else if (left >= size - 1) {
        add_cliques_among(size - 1);
      }
    });
  }

  const PeeledGraph& graph_;
  Interrupt& interrupt_;
  /// By vertex; zero between calls.
  std::vector<uint32_t> marks_;
  std::vector<uint32_t> above_;
  BitMatrix rows_;
  BitMatrix levels_;
};

class Census {
 public:
  Census(const PeeledGraph& graph, Crew* crew, Interrupt& interrupt)
      : graph_(graph), crew_(crew), interrupt_(interrupt) {}

  Wide cliques(uint32_t size) {
    return sum([size](VertexCounter& counter, uint32_t vertex) {
      if (size == 3) return counter.triangles(vertex);
      counter.add_cliques(vertex, size);
      return Wide{0};
    });
  }

  Wide copies(Motif motif) {
    switch (motif) {
      case path3:
        return sum([&](VertexCounter&, uint32_t v) { return pairs_of(graph_.degree(v)); });
      case star:
        return sum([&](VertexCounter&, uint32_t v) {
          return pairs_of(graph_.degree(v)) * (graph_.degree(v) - 2) / 3;
        });
      case path4:
        return walks_of_three_edges() - 3 * cliques(3);
      case cycle:
        return sum([](VertexCounter& counter, uint32_t v) { return counter.cycles(v); });
      case paw:
        return sum([&](VertexCounter& counter, uint32_t v) {
                 return counter.over_edges(v, [&](uint32_t triangles, uint32_t lower) {
                   return Wide{triangles} * (uint64_t{graph_.degree(v)} + graph_.degree(lower) - 4);
                 });
               }) /
               2;
      case diamond:
        return sum([](VertexCounter& counter, uint32_t v) {
          return counter.over_edges(
              v, [](uint32_t triangles, uint32_t) { return pairs_of(triangles); });
        });
      default:
        return cliques(kTraits[motif].vertices);
    }
  }

  Wide induced_copies(Motif motif) {
    if (induced_[motif]) return *induced_[motif];
    Wide count = copies(motif);
    for (uint8_t denser = 0; denser < kMotifs; ++denser) {
      const uint32_t each = kTraits[motif].copies_in[denser];
      if (each != 0) count -= each * induced_copies(static_cast<Motif>(denser));
    }
    return *(induced_[motif] = count);
  }

  /// As far as it got.
  Wide latest_sum() const {
    Wide total = 0;
    for (const VertexCounter& counter : counters_) total += counter.total;
    return total;
  }

 private:
  Wide walks_of_three_edges() {
    return sum([&](VertexCounter&, uint32_t v) {
      uint64_t onward = 0;
      for (const uint32_t next : graph_.above(v)) onward += graph_.degree(next) - 1;
      return Wide{onward} * (graph_.degree(v) - 1);
    });
  }

  template <typename Term>
  Wide sum(Term term) {
    std::mutex mutex;
    counters_.clear();
    visit_shared(crew_, interrupt_, graph_.vertex_count(), [&](Interrupt& interrupt) {
      const std::lock_guard lock(mutex);
      return [&term, counter = &counters_.emplace_back(graph_, interrupt)](uint32_t vertex) {
        const Wide more = term(*counter, vertex);
        counter->total += more;
      };
    });
    return latest_sum();
  }

  const PeeledGraph& graph_;
  Crew* crew_;
  Interrupt& interrupt_;
  std::list<VertexCounter> counters_;
  std::array<std::optional<Wide>, kMotifs> induced_;
};

Count narrowed(Wide count) {
  Count narrow = static_cast<uint64_t>(count);
  return count <= UINT64_MAX ? narrow : Count(UINT64_MAX) += 1;
}

}  // namespace

bool counts_a_motif(const MatchTask& task) {
  const SimpleGraph& shape = task.pattern.shape;
  const auto are_alike = [](std::span<const uint32_t> kinds) {
    return std::ranges::adjacent_find(kinds, std::not_equal_to()) == kinds.end();
  };
  return task.report == Report::count && task.limit == 0 && task.conditions == nullptr &&
         task.pattern.meaning() != Meaning::exact && shape.vertex_count() >= 3 &&
         (is_clique(shape) || motif_of(shape)) && are_alike(shape.vertex_kinds) &&
         are_alike(shape.arc_kinds);
}

bool count_motif(const MatchTask& task, const SimpleGraph& graph, Tally& tally,
                 Interrupt& interrupt) {
  const SimpleGraph& shape = task.pattern.shape;
  const PeeledGraph peeled(graph, task, interrupt);
  Census census(peeled, task.crew, interrupt);
  const auto record = [&](Wide copies, Count automorphisms) {
    tally.mappings = narrowed(copies) *= task.unique ? 1 : automorphisms;
  };
  if (is_clique(shape)) {
    const uint32_t size = shape.vertex_count();
    try {
      record(census.cliques(size), Count::arrangements(size, size));
    } catch (const Interrupted&) {
      record(census.latest_sum(), Count::arrangements(size, size));
      throw;
    }
    return true;
  }
  const bool is_induced = task.pattern.meaning() == Meaning::induced;
  if (is_induced && !peeled.is_induced()) return false;
  const Motif motif = *motif_of(shape);
  record(is_induced ? census.induced_copies(motif) : census.copies(motif),
         kTraits[motif].automorphisms);
  return true;
}

}  // namespace graphsieve
