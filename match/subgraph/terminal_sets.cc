#include "match/subgraph/terminal_sets.h"

namespace graphsieve {
namespace {

// What a neighbour adds to a look-ahead, by the ways to it and by its place: the sets that it is
// in, as kOut and kIn, or kInCore and up.
constexpr uint32_t kInCore = 4;
using Contributions = std::array<std::array<LookAhead, 8>, 4>;

constexpr Contributions contributions(bool induced) {
  Contributions table{};
  for (uint32_t ways = 0; ways < table.size(); ++ways) {
    for (uint32_t place = 0; place < kInCore; ++place) {
      for (const Ways way : {kOut, kIn}) {
        if ((ways & way) == 0) continue;
        const size_t first = way == kOut ? 0 : 4;
        table[ways][place][first] = (place & kOut) != 0 ? 1 : 0;
        table[ways][place][first + 1] = (place & kIn) != 0 ? 1 : 0;
        table[ways][place][first + 2] = !induced || place == 0 ? 1 : 0;
      }
    }
  }
  return table;
}

constexpr Contributions kInducedContributions = contributions(true);
constexpr Contributions kPlainContributions = contributions(false);

constexpr uint32_t one_if(bool condition) { return condition ? 1 : 0; }

}  // namespace

void TerminalSets::reset(const OrientedGraph& graph) {
  graph_ = graph;
  links_.assign(graph.vertex_count(), {});
  sizes_ = {};
}

void TerminalSets::add(uint32_t vertex) {
  OutAndIn& own = links_[vertex];
  OutAndIn sizes{sizes_.out - one_if(own.out != 0), sizes_.in - one_if(own.in != 0)};
  own = {own.out + kMapped, own.in + kMapped};
  for (uint32_t arc = graph_.offsets[vertex], end = graph_.offsets[vertex + 1]; arc < end; ++arc) {
    const Ways ways = graph_.ways(arc);
    const OutAndIn gain{one_if((ways & kOut) != 0), one_if((ways & kIn) != 0)};
    OutAndIn& links = links_[graph_.arc_targets[arc]];
    sizes.out += gain.out & one_if(links.out == 0);
    sizes.in += gain.in & one_if(links.in == 0);
    links = {links.out + gain.out, links.in + gain.in};
  }
  sizes_ = sizes;
}

void TerminalSets::remove(uint32_t vertex) {
  OutAndIn& own = links_[vertex];
  own = {own.out - kMapped, own.in - kMapped};
  OutAndIn sizes{sizes_.out + one_if(own.out != 0), sizes_.in + one_if(own.in != 0)};
  for (uint32_t arc = graph_.offsets[vertex], end = graph_.offsets[vertex + 1]; arc < end; ++arc) {
    const Ways ways = graph_.ways(arc);
    const OutAndIn loss{one_if((ways & kOut) != 0), one_if((ways & kIn) != 0)};
    OutAndIn& links = links_[graph_.arc_targets[arc]];
    links = {links.out - loss.out, links.in - loss.in};
    sizes.out -= loss.out & one_if(links.out == 0);
    sizes.in -= loss.in & one_if(links.in == 0);
  }
  sizes_ = sizes;
}

LookAhead TerminalSets::look_ahead(uint32_t vertex, bool induced) const {
  const Contributions& table = induced ? kInducedContributions : kPlainContributions;
  LookAhead counts{};
  for (uint32_t arc = graph_.offsets[vertex]; arc < graph_.offsets[vertex + 1]; ++arc) {
    const OutAndIn links = links_[graph_.arc_targets[arc]];
    const uint32_t place = one_if(links.out != 0) * kOut + one_if(links.in != 0) * kIn +
                           one_if(links.out >= kMapped) * kInCore;
    const LookAhead& more = table[graph_.ways(arc)][place];
    for (size_t i = 0; i < counts.size(); ++i) counts[i] += more[i];
  }
  return counts;
}

bool Outlook::is_met_by(const TerminalSets& sets, uint32_t image, const Instance& instance) const {
  instance.interrupt().tick(1 + instance.graph().degree(image));
  const LookAhead present = sets.look_ahead(image, instance.is_induced());
  for (size_t i = 0; i < present.size(); ++i) {
    if (!instance.suffices(look_ahead[i], present[i])) return false;
  }
  return true;
}

std::vector<Outlook> outlooks_of(const Plan& plan, const Instance& instance) {
  TerminalSets sets;
  sets.reset(instance.pattern());
  std::vector<Outlook> outlooks;
  outlooks.reserve(plan.steps.size());
  for (const Plan::Step& step : plan.steps) {
    instance.interrupt().tick(4 + 2 * instance.pattern().degree(step.vertex));
    outlooks.push_back({sets.sizes(), sets.core_links(step.vertex),
                        sets.look_ahead(step.vertex, instance.is_induced())});
    sets.add(step.vertex);
  }
  return outlooks;
}

}  // namespace graphsieve
