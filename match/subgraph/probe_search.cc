#include "match/subgraph/probe_search.h"

#include <algorithm>
#include <cmath>

#include "match/subgraph/cheapest_order.h"
#include "match/subgraph/collector.h"

namespace graphsieve {
namespace {

// By degrees alone. Empty if the graph has too few vertices of some degree.
std::vector<uint32_t> order_for(const CompiledPattern& pattern, const SimpleGraph& graph,
                                Interrupt& interrupt) {
  const SimpleGraph& shape = pattern.shape;
  interrupt.tick(graph.vertex_count());
  std::vector<uint32_t> at_least(shape.vertex_count());
  for (uint32_t image = 0; image < graph.vertex_count(); ++image) {
    ++at_least[std::min(graph.degree(image), shape.vertex_count() - 1)];
  }
  for (size_t degree = at_least.size() - 1; degree > 0; --degree) {
    at_least[degree - 1] += at_least[degree];
  }
  Expectations expected;
  for (uint32_t vertex = 0; vertex < shape.vertex_count(); ++vertex) {
    const uint32_t images = at_least[shape.degree(vertex)];
    if (images == 0) return {};
    expected.log_images.push_back(std::log2(static_cast<float>(images)));
  }
  expected.log_densities.assign(pattern.allowed->pattern_kinds().edges.size(),
                                log_density(graph.arc_count(), graph.vertex_count()));
  return cheapest_order(shape, expected, interrupt);
}

class ListWalk {
 public:
  ListWalk(const MatchTask& task, const SimpleGraph& graph, const Plan& plan, Interrupt& interrupt)
      : task_(task),
        graph_(graph),
        plan_(plan),
        interrupt_(interrupt),
        levels_(plan.steps.size()),
        images_(plan.steps.size()),
        is_used_(graph.vertex_count()) {}

  bool run(uint64_t patience, Collector& collector, Tally& tally) {
    open(0);
    for (uint32_t step = 0; looks_ < patience; ++looks_) {
      interrupt_.tick(2);
      Level& level = levels_[step];
      if (level.next == level.end) {
        if (step == 0) return true;
        is_used_[images_[--step]] = 0;
        continue;
      }
      const uint32_t choice = level.next++;
      const uint32_t image = level.anchor == nullptr ? choice : graph_.arc_targets[choice];
      if (!fits(step, image, choice)) continue;
      ++tally.nodes;
      images_[step] = image;
      if (step + 1 < levels_.size()) {
        is_used_[image] = 1;
        open(++step);
      } else if (!collector.take_steps(images_.data())) {
        return true;
      }
    }
    return false;
  }

 private:
  // The choices are arcs from the anchor's image, or with no link, vertices.
  struct Level {
    const Plan::Link* anchor;
    uint32_t next;
    uint32_t end;
  };

  void open(uint32_t step) {
    Level& level = levels_[step];
    level = {nullptr, 0, graph_.vertex_count()};
    for (const Plan::Link& link : plan_.links_of(step)) {
      const uint32_t from = images_[link.step];
      if (graph_.degree(from) >= level.end - level.next) continue;
      level = {&link, graph_.offsets[from], graph_.offsets[from + 1]};
    }
  }

  bool fits(uint32_t step, uint32_t image, uint32_t choice) {
    const CompiledPattern& pattern = task_.pattern;
    const Plan::Step& planned = plan_.steps[step];
    if (is_used_[image] != 0 || graph_.degree(image) < pattern.shape.degree(planned.vertex) ||
        !has_bit(pattern.vertex_kinds(planned.vertex), graph_.vertex_kinds[image])) {
      return false;
    }
    for (const Plan::Link& link : plan_.links_of(step)) {
      const bool is_anchor = &link == levels_[step].anchor;
      looks_ += is_anchor ? 0 : 1;
      const uint32_t kind =
          is_anchor ? graph_.arc_kinds[choice] : graph_.kind_between(images_[link.step], image);
      if (kind == kNone || !has_bit(pattern.allowed->edges(link.kind), kind)) return false;
    }
    if (pattern.meaning() != Meaning::subgraph) {
      looks_ += graph_.degree(image) / 4;
      interrupt_.tick(graph_.degree(image));
      uint32_t used = 0;
      for (const uint32_t neighbour : graph_.neighbours(image)) used += is_used_[neighbour];
      if (used != planned.link_count) return false;
    }
    return !planned.guarded || task_.conditions->admits(planned.vertex, image);
  }

  const MatchTask& task_;
  SimpleGraph graph_;
  const Plan& plan_;
  Interrupt& interrupt_;
  std::vector<Level> levels_;
  std::vector<uint32_t> images_;
  std::vector<uint8_t> is_used_;
  uint64_t looks_ = 0;
};

}  // namespace

bool ProbeSearch::search(PackedGraph packed, const SimpleGraph& graph, Tally& tally,
                         uint64_t patience) {
  ++note_.graphs;
  note_.order = order_for(task_.pattern, graph, interrupt_);
  if (note_.order.empty()) return true;
  const Plan plan = plain_plan(task_, note_.order);
  Collector collector(task_, plan, interrupt_);
  collector.begin(packed, tally);
  return ListWalk(task_, graph, plan, interrupt_).run(patience, collector, tally);
}

}  // namespace graphsieve
