// Two filters that hold under every meaning. A mapping keeps common neighbours, so two vertices
// with k of them need images with at least k: the supplemental graphs of McCreesh and Prosser, "A
// Parallel, Backjumping Subgraph Isomorphism Algorithm Using Supplemental Graphs", with thresholds
// taken from the pattern. And the sorted degrees of a vertex's neighbours can only grow: Zampelli,
// Deville and Solnon, "Solving Subgraph Isomorphism Problems with Constraint Programming".

#include "match/subgraph/pair_relations.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "graph/bipartite_matching.h"

namespace graphsieve {
namespace {

constexpr size_t kMostThresholds = 8;
constexpr size_t kMostBytesForPaths = size_t{32} << 20;
// A graph with more paths of two edges goes without that filter.
constexpr uint64_t kMostPaths = uint64_t{1} << 27;
constexpr uint32_t kDegreesCompared = 64;

// By measure, then by vertex. An image needs as much of each as its pattern vertex has.
using Measures = std::vector<std::vector<uint32_t>>;

uint64_t paths_in(const SimpleGraph& graph) {
  uint64_t paths = 0;
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    paths += uint64_t{graph.degree(vertex)} * graph.degree(vertex);
  }
  return paths;
}

// Calls `visit(vertex, counts)`: by other vertex, how many neighbours the two have in common.
template <typename Visit>
void for_each_common_counts(const SimpleGraph& graph, Interrupt& interrupt, Visit&& visit) {
  std::vector<uint16_t> counts(graph.vertex_count());
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    interrupt.tick(counts.size());
    std::ranges::fill(counts, 0);
    for (const uint32_t middle : graph.neighbours(vertex)) {
      interrupt.tick(graph.degree(middle));
      for (const uint32_t other : graph.neighbours(middle)) ++counts[other];
    }
    counts[vertex] = 0;
    visit(vertex, std::span<const uint16_t>(counts));
  }
}

// By count of common neighbours: how many thresholds it reaches. These are spread evenly over the
// counts that occur.
std::vector<uint8_t> levels_of_counts(const std::vector<uint8_t>& occurs, size_t most) {
  const auto distinct = static_cast<size_t>(std::count(occurs.begin() + 1, occurs.end(), 1));
  const size_t thresholds = std::min(distinct, most);
  std::vector<uint8_t> levels(occurs.size());
  for (size_t count = 1, seen = 0; count < occurs.size() && distinct != 0; ++count) {
    seen += occurs[count];
    levels[count] = static_cast<uint8_t>((seen * thresholds + distinct - 1) / distinct);
  }
  return levels;
}

// For each threshold, the vertices and the neighbours that reach it. Last, the triangles.
// `reach(other, level)` learns of each vertex that reaches one.
template <typename Reach>
void measure_levels(const SimpleGraph& graph, uint32_t vertex, std::span<const uint16_t> counts,
                    std::span<const uint8_t> levels, Measures& measures, Reach&& reach) {
  std::array<uint32_t, kMostThresholds + 2> anywhere{};
  std::array<uint32_t, kMostThresholds + 2> adjacent{};
  for (uint32_t other = 0; other < counts.size(); ++other) {
    if (counts[other] == 0) continue;
    ++anywhere[levels[counts[other]]];
    reach(other, levels[counts[other]]);
  }
  for (const uint32_t other : graph.neighbours(vertex)) {
    ++adjacent[levels[counts[other]]];
    measures.back()[vertex] += counts[other];
  }
  for (size_t level = levels.back(); level > 0; --level) {
    measures[2 * level - 1][vertex] = anywhere[level] += anywhere[level + 1];
    measures[2 * level - 2][vertex] = adjacent[level] += adjacent[level + 1];
  }
}

void require_all(BitMatrix& domains, const Measures& wanted, const Measures& present,
                 Interrupt& interrupt) {
  for (size_t i = 0; i < wanted.size(); ++i) {
    require_at_least(domains, wanted[i], present[i], interrupt);
  }
}

// The degrees of each vertex's neighbours in descending order: every `stride`-th, up to `places`.
// `neighbours(vertex, visit)` calls `visit` for each.
template <typename Neighbours>
Measures degree_sequences(std::span<const uint32_t> degrees, Neighbours&& neighbours,
                          uint32_t places, uint32_t stride, Interrupt& interrupt) {
  std::vector<uint32_t> by_degree(degrees.size());
  std::iota(by_degree.begin(), by_degree.end(), 0);
  std::ranges::sort(by_degree, std::greater(), [&](uint32_t vertex) { return degrees[vertex]; });
  interrupt.tick(places * degrees.size());
  Measures sequences(places, std::vector<uint32_t>(degrees.size()));
  std::vector<uint32_t> filled(degrees.size());
  std::vector<uint32_t> to_skip(degrees.size());
  for (const uint32_t neighbour : by_degree) {
    interrupt.tick(degrees.size() / 16 + degrees[neighbour]);
    neighbours(neighbour, [&](uint32_t vertex) {
      if (to_skip[vertex]-- != 0) return;
      to_skip[vertex] = stride - 1;
      if (filled[vertex] < places) sequences[filled[vertex]++][vertex] = degrees[neighbour];
    });
  }
  return sequences;
}

// For any symmetric relation that mappings keep. `neighbours(of_graph, vertex, visit)` lists it.
template <typename Neighbours>
void require_sequences(BitMatrix& domains, std::span<const uint32_t> pattern_degrees,
                       std::span<const uint32_t> graph_degrees, Neighbours&& neighbours,
                       Interrupt& interrupt) {
  const uint32_t longest = std::ranges::max(pattern_degrees);
  const uint32_t stride = longest / kDegreesCompared + 1;
  const auto sequences = [&](bool of_graph) {
    return degree_sequences(
        of_graph ? graph_degrees : pattern_degrees,
        [&](uint32_t vertex, auto&& visit) { neighbours(of_graph, vertex, visit); },
        (longest + stride - 1) / stride, stride, interrupt);
  };
  require_all(domains, sequences(false), sequences(true), interrupt);
}

std::vector<uint32_t> degrees_in(const SimpleGraph& graph) {
  std::vector<uint32_t> degrees(graph.vertex_count());
  for (uint32_t vertex = 0; vertex < degrees.size(); ++vertex)
    degrees[vertex] = graph.degree(vertex);
  return degrees;
}

// Hall's condition. A vertex with as many images as the pattern has vertices always finds one.
bool have_distinct_images(const BitMatrix& domains, uint32_t images, Interrupt& interrupt) {
  BipartiteMatching matching(domains.rows(), images);
  const auto options = [&](uint32_t vertex, auto&& visit) {
    interrupt.tick(domains.rows() + domains[vertex].size());
    for_each_bit(domains[vertex], visit);
  };
  for (uint32_t vertex = 0; vertex < domains.rows(); ++vertex) {
    if (count_bits(domains[vertex]) < domains.rows() && !matching.augment(vertex, options)) {
      return false;
    }
  }
  return true;
}

}  // namespace

PairRelations::PairRelations(const MatchTask& task, const DenseModel& model, const Plan& plan,
                             Interrupt& interrupt)
    : domains_(model.domains) {
  const auto neighbours = [&](bool of_graph, uint32_t vertex, auto&& visit) {
    std::ranges::for_each((of_graph ? model.graph : model.shape).neighbours(vertex), visit);
  };
  require_sequences(domains_, degrees_in(model.shape), degrees_in(model.graph), neighbours,
                    interrupt);
  if (has_empty_row(domains_)) return;
  numbers_.resize(size_t{model.shape.vertex_count()} * model.shape.vertex_count());
  if (paths_in(model.graph) <= kMostPaths) measure_paths(model, interrupt);
  is_feasible_ = have_distinct_images(domains_, model.graph.vertex_count(), interrupt);
  if (!is_feasible_) return;
  if (task.wants_one() && !plan.breaks_symmetry) {
    number_relations(
        model, plan_in_order(task, plan.order(), SymmetryUse::when_possible, interrupt), interrupt);
  } else {
    number_relations(model, plan, interrupt);
  }
}

uint64_t PairRelations::cost(const DenseModel& model) {
  const uint64_t vertices = model.shape.vertex_count();
  const uint64_t images = model.graph.vertex_count();
  return 4 * vertices * vertices + images * images +
         2 * std::min(paths_in(model.graph), kMostPaths);
}

// Leaves each pair's level in numbers_.
void PairRelations::measure_paths(const DenseModel& model, Interrupt& interrupt) {
  const size_t size = model.shape.vertex_count();
  const uint32_t images = model.graph.vertex_count();
  std::vector<uint8_t> occurs(images + 1);
  for_each_common_counts(model.shape, interrupt, [&](uint32_t vertex, auto counts) {
    std::ranges::copy(counts, &numbers_[vertex * size]);
    for (const uint16_t count : counts) occurs[count] = 1;
  });
  const size_t affordable = kMostBytesForPaths / (images * model.words * sizeof(uint64_t));
  const std::vector<uint8_t> levels =
      levels_of_counts(occurs, std::min(kMostThresholds, affordable));

  Measures wanted(2 * levels.back() + 1, std::vector<uint32_t>(size));
  for (uint32_t vertex = 0; vertex < size; ++vertex) {
    interrupt.tick(size);
    const std::span<uint16_t> row(&numbers_[vertex * size], size);
    measure_levels(model.shape, vertex, row, levels, wanted, [](uint32_t, uint8_t) {});
    for (uint16_t& count : row) count = levels[count];
  }

  near_.resize(levels.back());
  for (BitMatrix& matrix : near_) {
    interrupt.tick(images * model.words);
    matrix.reset(images, 64 * model.words);
  }
  Measures present(wanted.size(), std::vector<uint32_t>(images));
  for_each_common_counts(model.graph, interrupt, [&](uint32_t image, auto counts) {
    measure_levels(model.graph, image, counts, levels, present, [&](uint32_t other, uint8_t level) {
      if (level != 0) set_bit(near_[level - 1][image], other);
    });
    for (size_t level = near_.size(); level > 1; --level) {
      unite(near_[level - 2][image], near_[level - 1][image]);
    }
  });
  require_all(domains_, wanted, present, interrupt);

  for (uint32_t level = 1; level <= near_.size() && !has_empty_row(domains_); ++level) {
    const auto neighbours = [&](bool of_graph, uint32_t vertex, auto&& visit) {
      if (of_graph) return for_each_bit(near_[level - 1][vertex], visit);
      for (uint32_t other = 0; other < size; ++other) {
        if (numbers_[vertex * size + other] >= level) visit(other);
      }
    };
    require_sequences(domains_, wanted[2 * level - 1], present[2 * level - 1], neighbours,
                      interrupt);
  }
}

void PairRelations::number_relations(const DenseModel& model, const Plan& plan,
                                     Interrupt& interrupt) {
  const uint32_t size = model.shape.vertex_count();
  relations_.resize(size);
  followers_.resize(size);
  std::vector<Relation> row(size);
  std::vector<uint16_t> number_of((Relation::kApart + 1) * (kMostThresholds + 1) * 3, UINT16_MAX);
  const auto number_slot = [&](const Relation& relation) -> uint16_t& {
    return number_of[(relation.slot * (kMostThresholds + 1) + relation.paths) * 3 +
                     static_cast<size_t>(relation.order)];
  };
  for (uint32_t step = 0; step < size; ++step) {
    interrupt.tick(2 * uint64_t{size});
    const uint32_t vertex = plan.steps[step].vertex;
    uint16_t* numbers = &numbers_[size_t{vertex} * size];
    for (uint32_t other = 0; other < size; ++other) {
      row[other] = {.paths = static_cast<uint8_t>(numbers[other])};
    }
    for (uint32_t arc = model.shape.offsets[vertex]; arc < model.shape.offsets[vertex + 1]; ++arc) {
      row[model.shape.arc_targets[arc]].slot =
          static_cast<uint8_t>(model.slots.of_pattern_kind(model.shape.arc_kinds[arc]));
    }
    // The plan gives each step its nearest bound. Here all count, as steps come in any order.
    for (uint32_t low = plan.steps[step].above; low != kNone; low = plan.steps[low].above) {
      row[plan.steps[low].vertex].order = Relation::Order::below;
    }
    for (uint32_t later = step + 1; later < size; ++later) {
      const uint32_t low = plan.steps[later].above;
      if (low == kNone) continue;
      if (low == step || row[plan.steps[low].vertex].order == Relation::Order::above) {
        row[plan.steps[later].vertex].order = Relation::Order::above;
        ++followers_[vertex];
      }
    }

    for (uint32_t other = 0; other < size; ++other) {
      uint16_t& number = number_slot(row[other]);
      if (number == UINT16_MAX) {
        number = static_cast<uint16_t>(relations_[vertex].size());
        relations_[vertex].push_back(row[other]);
      }
      numbers[other] = number;
    }
    for (const Relation& relation : relations_[vertex]) number_slot(relation) = UINT16_MAX;
  }
}

}  // namespace graphsieve
