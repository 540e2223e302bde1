#include "match/subgraph/dense_model.h"

#include <algorithm>

namespace graphsieve {
namespace {

void fill_arcs(DenseModel& model, Interrupt& interrupt) {
  const SimpleGraph& graph = model.graph;
  const uint32_t slots = model.slots.size();
  // Where one slot allows every arc, it is the matrix of all arcs too.
  const bool needs_all_arcs =
      model.is_induced && (slots != 1 || !std::ranges::all_of(graph.arc_kinds, [&](uint32_t kind) {
                             interrupt.tick();
                             return model.slots.allowing(kind) != 0;
                           }));
  model.arcs.resize(slots + (needs_all_arcs ? 1 : 0));
  for (BitMatrix& matrix : model.arcs) {
    interrupt.tick(graph.vertex_count() * model.words);
    matrix.reset(graph.vertex_count(), 64 * model.words);
  }
  for (uint32_t image = 0; image < graph.vertex_count(); ++image) {
    interrupt.tick(1 + graph.degree(image));
    for (uint32_t arc = graph.offsets[image]; arc < graph.offsets[image + 1]; ++arc) {
      const uint32_t target = graph.arc_targets[arc];
      for (uint64_t left = model.slots.allowing(graph.arc_kinds[arc]); left != 0;
           left &= left - 1) {
        set_bit(model.arcs[std::countr_zero(left)][image], target);
      }
      if (needs_all_arcs) set_bit(model.arcs.back()[image], target);
    }
  }
}

void fill_domains_by_kind(DenseModel& model, const CompiledPattern& pattern, Interrupt& interrupt) {
  model.domains.reset(model.shape.vertex_count(), 64 * model.words);
  std::vector<uint32_t> first_of_kind(pattern.allowed->pattern_kinds().vertices.size(), kNone);
  for (uint32_t vertex = 0; vertex < model.shape.vertex_count(); ++vertex) {
    uint32_t& first = first_of_kind[model.shape.vertex_kinds[vertex]];
    if (first != kNone) {
      interrupt.tick(model.words);
      unite(model.domains[vertex], model.domains[first]);
      continue;
    }
    first = vertex;
    interrupt.tick(model.graph.vertex_count());
    const BitRow allowed = pattern.vertex_kinds(vertex);
    for (uint32_t image = 0; image < model.graph.vertex_count(); ++image) {
      if (has_bit(allowed, model.graph.vertex_kinds[image])) set_bit(model.domains[vertex], image);
    }
  }
}

void filter_by_degrees(DenseModel& model, Interrupt& interrupt) {
  std::vector<uint32_t> wanted(model.shape.vertex_count());
  std::vector<uint32_t> present(model.graph.vertex_count());
  const auto require = [&](auto measure) {
    for (uint32_t v = 0; v < wanted.size(); ++v) wanted[v] = measure(model.shape, v);
    for (uint32_t v = 0; v < present.size(); ++v) present[v] = measure(model.graph, v);
    require_at_least(model.domains, wanted, present, interrupt);
  };
  require([](const SimpleGraph& graph, uint32_t vertex) { return graph.degree(vertex); });
  if (!model.is_induced) return;
  require([](const SimpleGraph& graph, uint32_t vertex) {
    return graph.vertex_count() - graph.degree(vertex);
  });
}

// Counts the arcs on the way.
void filter_by_slot_degrees(DenseModel& model, Interrupt& interrupt) {
  std::vector<std::vector<uint32_t>> wanted(model.slots.size(),
                                            std::vector<uint32_t>(model.shape.vertex_count()));
  for (uint32_t vertex = 0; vertex < model.shape.vertex_count(); ++vertex) {
    interrupt.tick(model.shape.degree(vertex));
    for (const uint32_t kind : model.shape.neighbour_kinds(vertex)) {
      ++wanted[model.slots.of_pattern_kind(kind)][vertex];
    }
  }
  std::vector<uint32_t> present(model.graph.vertex_count());
  for (uint32_t slot = 0; slot < model.slots.size(); ++slot) {
    interrupt.tick(present.size() * model.words);
    const uint64_t arcs = with_wide_rows(model.instructions, model.words, [&](auto rows) {
      uint64_t total = 0;
      for (uint32_t image = 0; image < present.size(); ++image) {
        total += present[image] = rows.count(model.reached(slot, image));
      }
      return total;
    });
    model.arc_counts.push_back(arcs);
    require_at_least(model.domains, wanted[slot], present, interrupt);
  }
}

void filter_by_guards(DenseModel& model, Conditions& conditions, Interrupt& interrupt) {
  for (uint32_t vertex = 0; vertex < model.shape.vertex_count(); ++vertex) {
    if (!conditions.guards(vertex)) continue;
    for_each_bit(model.domains[vertex], [&](uint32_t image) {
      interrupt.tick(8);
      if (!conditions.admits(vertex, image)) clear_bit(model.domains[vertex], image);
    });
  }
}

}  // namespace

ArcSlots::ArcSlots(const CompiledPattern& pattern, Interrupt& interrupt)
    : slots_(pattern.allowed->pattern_kinds().edges.size(), kNone),
      allowing_(pattern.graph_kinds().edges.size()) {
  for (const uint32_t kind : pattern.shape.arc_kinds) {
    interrupt.tick();
    if (slots_[kind] != kNone) continue;
    slots_[kind] = size_++;
    if (size_ > kMost) return;
    interrupt.tick(allowing_.size());
    for_each_bit(pattern.allowed->edges(kind), [&](uint32_t graph_kind) {
      allowing_[graph_kind] |= uint64_t{1} << slots_[kind];
    });
  }
}

DenseModel::DenseModel(const MatchTask& task, const ArcSlots& arc_slots,
                       const SimpleGraph& searched, InstructionSet instruction_set,
                       Interrupt& interrupt)
    : shape(task.pattern.shape),
      graph(searched),
      slots(arc_slots),
      is_induced(task.pattern.meaning() != Meaning::subgraph),
      instructions(instruction_set),
      words(padded_words(graph.vertex_count())) {
  fill_domains_by_kind(*this, task.pattern, interrupt);
  filter_by_degrees(*this, interrupt);
  if (has_empty_row(domains)) return;
  fill_arcs(*this, interrupt);
  filter_by_slot_degrees(*this, interrupt);
  if (task.conditions != nullptr && !has_empty_row(domains)) {
    filter_by_guards(*this, *task.conditions, interrupt);
  }
}

void require_at_least(BitMatrix& domains, std::span<const uint32_t> by_vertex,
                      std::span<const uint32_t> by_image, Interrupt& interrupt) {
  const size_t words = domains[0].size();
  interrupt.tick(by_image.size() + by_vertex.size() * words);
  // Amounts beyond the number of vertices are compared in coarser steps, to bound the rows.
  const uint32_t greatest = std::ranges::max(by_vertex);
  const auto shift = static_cast<uint32_t>(std::bit_width(greatest / (4 * by_vertex.size())));
  const uint32_t most = greatest >> shift;
  BitMatrix at_least(most + 1, 64 * words);
  for (uint32_t image = 0; image < by_image.size(); ++image) {
    set_bit(at_least[std::min(by_image[image] >> shift, most)], image);
  }
  for (uint32_t amount = most; amount > 0; --amount) unite(at_least[amount - 1], at_least[amount]);
  for (uint32_t vertex = 0; vertex < by_vertex.size(); ++vertex) {
    intersect(domains[vertex], at_least[by_vertex[vertex] >> shift]);
  }
}

bool has_empty_row(const BitMatrix& domains) {
  for (size_t vertex = 0; vertex < domains.rows(); ++vertex) {
    if (!any_bit(domains[vertex])) return true;
  }
  return false;
}

}  // namespace graphsieve
