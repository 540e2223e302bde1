#include "match/subgraph/forest_programme.h"

#include <algorithm>
#include <bit>
#include <tuple>

#include "graph/error.h"

namespace graphsieve {
namespace {

// The thesis's S and N.
constexpr uint32_t kDone = 14;
constexpr uint32_t kUnmapped = 15;

constexpr size_t kMostFunctions = size_t{1} << 21;
constexpr size_t kMostDerivations = size_t{1} << 24;

uint32_t place_of(uint32_t places, uint32_t vertex) { return (places >> (4 * vertex)) & 15; }

uint32_t with_place(uint32_t places, uint32_t vertex, uint32_t place) {
  return (places & ~(15U << (4 * vertex))) | (place << (4 * vertex));
}

[[noreturn]] void refuse_table() {
  refuse("the table of bounded-expansion grows too large for this pattern; use --algorithm auto");
}

}  // namespace

ForestProgramme::ForestProgramme(Instance& instance)
    : instance_(instance),
      size_(instance.pattern().vertex_count()),
      lists_(!instance.count_suffices()),
      mapping_(size_) {
  for (uint32_t vertex = 0; vertex < size_; ++vertex) {
    for (uint32_t other = 0; other < size_; ++other) {
      pattern_kinds_[vertex][other] = instance.pattern().kind_between(vertex, other);
      if (pattern_kinds_[vertex][other] != kNone) neighbours_[vertex] |= 1 << other;
    }
  }
}

bool ForestProgramme::run(std::span<const ForestVertex> forest) {
  colours_after_.resize(forest.size());
  all_colours_ = 0;
  for (size_t i = forest.size(); i-- > 0;) {
    colours_after_[i] = all_colours_;
    all_colours_ |= forest[i].colour;
  }
  path_.clear();
  derivations_.clear();
  table_.assign(1, {UINT32_MAX, 0, static_cast<uint8_t>((1 << size_) - 1), kNone, 1});
  for (size_t i = 0; i < forest.size() && !table_.empty(); ++i) {
    while (path_.size() > forest[i].depth) leave();
    enter(forest[i], colours_after_[i], forest.size() - 1 - i);
  }
  // With no vertex ahead, the functions that remain are whole.
  return std::ranges::all_of(table_, [&](const Function& whole) {
    return lists_ ? list(whole.derivation) : instance_.take_count(whole.ways);
  });
}

void ForestProgramme::enter(const ForestVertex& entered, uint8_t colours_ahead,
                            size_t vertices_ahead) {
  for (size_t depth = 0; depth < path_.size(); ++depth) {
    kinds_to_path_[depth] = instance_.graph().kind_between(entered.vertex, path_[depth]);
  }
  const auto can_be_finished = [&](const Function& function) {
    const uint8_t missing = all_colours_ & ~function.colours;
    const int unmapped = std::popcount(function.unmapped);
    return (missing & ~colours_ahead) == 0 && std::popcount(missing) <= unmapped &&
           static_cast<size_t>(unmapped) <= vertices_ahead;
  };
  next_table_.clear();
  for (const Function& function : table_) {
    instance_.interrupt().tick(4 * size_);
    if (can_be_finished(function)) next_table_.push_back(function);
    for (uint32_t open = function.unmapped & entered.roles; open != 0; open &= open - 1) {
      const uint32_t vertex = std::countr_zero(open);
      Function extended = function;
      extended.places = with_place(function.places, vertex, entered.depth);
      extended.colours |= entered.colour;
      extended.unmapped &= ~(1U << vertex);
      if (!can_be_finished(extended) || !is_admissible(function, vertex)) continue;
      extended.derivation = derive({function.derivation, vertex, entered.vertex});
      next_table_.push_back(extended);
      instance_.count_nodes();
    }
    if (next_table_.size() > kMostFunctions) refuse_table();
  }
  table_.swap(next_table_);
  path_.push_back(entered.vertex);
}

// A vertex that is done has no unmapped neighbour, and its image no edge to the vertex entered.
bool ForestProgramme::is_admissible(const Function& function, uint32_t vertex) const {
  for (uint32_t other = 0; other < size_; ++other) {
    const uint32_t place = place_of(function.places, other);
    if (place == kDone || place == kUnmapped) continue;
    const uint32_t wanted = pattern_kinds_[vertex][other];
    const uint32_t present = kinds_to_path_[place];
    const bool fits = wanted != kNone ? instance_.arc_fits(wanted, present)
                                      : present == kNone || !instance_.is_induced();
    if (!fits) return false;
  }
  return true;
}

void ForestProgramme::leave() {
  path_.pop_back();
  next_table_.clear();
  for (Function function : table_) {
    instance_.interrupt().tick(size_);
    uint32_t vertex = 0;
    while (vertex < size_ && place_of(function.places, vertex) != path_.size()) ++vertex;
    if (vertex < size_) {
      // No vertex to come is adjacent to the one left.
      if ((neighbours_[vertex] & function.unmapped) != 0) continue;
      function.places = with_place(function.places, vertex, kDone);
    }
    next_table_.push_back(function);
  }

  const auto key = [](const Function& function) {
    return (uint64_t{function.places} << 8) | function.colours;
  };
  std::ranges::sort(next_table_, [&](const Function& a, const Function& b) {
    instance_.interrupt().tick();
    return key(a) < key(b);
  });
  table_.clear();
  for (const Function& function : next_table_) {
    if (table_.empty() || key(table_.back()) != key(function)) {
      table_.push_back(function);
      continue;
    }
    table_.back().ways += function.ways;
    table_.back().derivation = derive({table_.back().derivation, kNone, function.derivation});
  }
}

uint32_t ForestProgramme::derive(Derivation derivation) {
  if (!lists_) return kNone;
  if (derivations_.size() == kMostDerivations) refuse_table();
  derivations_.push_back(derivation);
  return static_cast<uint32_t>(derivations_.size() - 1);
}

// Both branches of a union map the same vertices, so the second overwrites just what the first did.
bool ForestProgramme::list(uint32_t derivation) {
  std::vector<uint32_t> branches{derivation};
  while (!branches.empty()) {
    uint32_t next = branches.back();
    branches.pop_back();
    for (; next != kNone; next = derivations_[next].earlier) {
      instance_.interrupt().tick();
      const Derivation& step = derivations_[next];
      if (step.vertex == kNone) {
        branches.push_back(step.other);
      } else {
        mapping_[step.vertex] = step.other;
      }
    }
    if (!instance_.take(mapping_)) return false;
  }
  return true;
}

}  // namespace graphsieve
