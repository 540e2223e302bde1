// VF2 (Cordella, Foggia, Sansone and Vento), as given by Ramovš, "Problem izomorfnega podgrafa"
// (2013), chapter 4, and Bartoszek, "Implementacja UCT algorytmu VF2 znajdowania izomorfizmu
// grafów" (2016).
//
// A state is a partial mapping with the terminal sets around it on both sides. It grows by a pair
// from those sets that passes five rules: 4.1 and 4.2 keep the edges to mapped predecessors and
// successors, and 4.3 to 4.5 count the neighbours in T_in, in T_out and beyond. Space is linear,
// and testing a pair costs its degree.
//
// Departures:
// - Rule 4.5 holds only for induced matching, as does taking a new piece's first image from
//   outside the terminal sets. Otherwise the rule counts all unmapped neighbours.
// - A pattern vertex in both terminal sets comes before one in T_out alone. The texts leave that
//   step out, but Boost's VF2 has it, and a baseline without it would flatter the others.
// - For exact matching every count must be equal, as Bartoszek has it.
// - P(s) is cut to the neighbours of one mapped neighbour's image. Rules 4.1 and 4.2 would reject
//   the other pairs, so the states and their order stay the same.
// - A vertex keeps how many mapped vertices put it in each set, and not the depth of the first.
// - The pattern's side of each state is worked out before the search.

#include "match/subgraph/vf2.h"

#include <functional>
#include <queue>

#include "match/subgraph/algorithm.h"

namespace graphsieve {
namespace {

class Vf2 final : public InstanceMatcher {
 public:
  Vf2(const MatchTask& task, Interrupt& interrupt, decltype(&vf2_order) order_of)
      : InstanceMatcher(task, interrupt),
        state_(instance_, order_of(instance_.pattern(), interrupt)) {}

 private:
  void search() override {
    state_.start();
    state_.search_below();
  }

  Vf2State state_;
};

}  // namespace

std::vector<uint32_t> vf2_order(const OrientedGraph& pattern, Interrupt& interrupt) {
  // By the terminal sets that a vertex is in. It waits again, further ahead, if it joins a second.
  constexpr std::array<uint8_t, 4> kRanks{3, 1, 2, 0};
  using Entry = std::pair<uint8_t, uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> waiting;
  std::vector<Ways> sets(pattern.vertex_count());
  std::vector<bool> is_mapped(pattern.vertex_count());
  std::vector<uint32_t> order;
  for (uint32_t start = 0; start < pattern.vertex_count(); ++start) {
    for (waiting.emplace(kRanks[0], start); !waiting.empty();) {
      const uint32_t vertex = waiting.top().second;
      waiting.pop();
      if (is_mapped[vertex]) continue;
      interrupt.tick(32 + pattern.degree(vertex));
      is_mapped[vertex] = true;
      order.push_back(vertex);
      for (uint32_t arc = pattern.offsets[vertex]; arc < pattern.offsets[vertex + 1]; ++arc) {
        const uint32_t next = pattern.arc_targets[arc];
        if ((pattern.ways(arc) & ~sets[next]) == 0) continue;
        sets[next] |= pattern.ways(arc);
        waiting.emplace(kRanks[sets[next]], next);
      }
    }
  }
  return order;
}

Vf2State::Vf2State(Instance& instance, std::span<const uint32_t> order)
    : instance_(instance),
      plan_(instance.plan(order)),
      outlooks_(outlooks_of(plan_, instance)),
      mapping_(order.size()) {}

void Vf2State::start() {
  sets_.reset(instance_.graph());
  depth_ = 0;
}

uint32_t Vf2State::candidate_count() const {
  const OutAndIn wanted = outlooks_[depth_].sizes;
  if (!instance_.suffices(wanted.out, sets_.sizes().out) ||
      !instance_.suffices(wanted.in, sets_.sizes().in)) {
    return 0;
  }
  const auto links = plan_.links_of(depth_);
  const SimpleGraph& graph = instance_.graph();
  return links.empty() ? graph.vertex_count() : graph.degree(image_at(links[0].step));
}

uint32_t Vf2State::next_feasible(uint32_t& cursor, uint32_t end) const {
  const auto links = plan_.links_of(depth_);
  const uint32_t* nearby =
      links.empty() ? nullptr : instance_.graph().neighbours(image_at(links[0].step)).data();
  const OutAndIn wanted = outlooks_[depth_].core_links;
  const bool induced = instance_.is_induced();
  while (cursor < end) {
    instance_.interrupt().tick();
    const uint32_t image = nearby != nullptr ? nearby[cursor] : cursor;
    ++cursor;
    // With equal counts, the pattern's edges to the core leave room for no other.
    const OutAndIn present = sets_.core_links(image);
    const bool counts_agree =
        induced ? present == wanted : present.out >= wanted.out && present.in >= wanted.in;
    if (counts_agree && !sets_.is_mapped(image) && is_feasible(image)) return image;
  }
  return kNone;
}

bool Vf2State::is_feasible(uint32_t image) const {
  const uint32_t vertex = plan_.steps[depth_].vertex;
  if (!instance_.suffices(instance_.pattern().degree(vertex), instance_.graph().degree(image)) ||
      !instance_.vertex_fits(vertex, image)) {
    return false;
  }
  for (const Plan::Link& link : plan_.links_of(depth_)) {
    instance_.interrupt().tick(4);
    const uint32_t kind = instance_.graph().kind_between(image_at(link.step), image);
    if (!instance_.arc_fits(link.kind, kind)) return false;
  }
  return outlooks_[depth_].is_met_by(sets_, image, instance_);
}

void Vf2State::extend(uint32_t image) {
  instance_.interrupt().tick(1 + instance_.graph().degree(image));
  mapping_[plan_.steps[depth_++].vertex] = image;
  sets_.add(image);
}

void Vf2State::retract() { sets_.remove(image_at(--depth_)); }

bool Vf2State::search_below() {
  return instance_.depth_first(
      depth_,
      [&](uint32_t, uint32_t& cursor) {
        const uint32_t image = next_feasible(cursor, candidate_count());
        if (image != kNone) extend(image);
        return image != kNone;
      },
      [&](uint32_t) { retract(); }, [&] { return instance_.take(mapping_); });
}

std::unique_ptr<Matcher> make_vf2_matcher(const MatchTask& task, Interrupt& interrupt,
                                          decltype(&vf2_order) order_of) {
  return std::make_unique<Vf2>(task, interrupt, order_of);
}

std::unique_ptr<Matcher> matcher_for(const Vf2Options& /*options*/, const MatchTask& task,
                                     Interrupt& interrupt) {
  return make_vf2_matcher(task, interrupt, vf2_order);
}

}  // namespace graphsieve
