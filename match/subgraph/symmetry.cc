// Symmetry breaking after Grochow and Kellis, "Network Motif Discovery Using Subgraph Enumeration
// and Symmetry-Breaking": fix the vertices one by one, and require each to have a lower image than
// the rest of its orbit under the automorphisms that fix those before it. The orbits are nested, so
// a step needs only its latest bound. Colour refinement leaves few pairs to test by search.

#include "match/subgraph/symmetry.h"

#include <algorithm>
#include <vector>

#include "graph/hash.h"
#include "match/subgraph/self_mapping.h"

namespace graphsieve {
namespace {

// An optional search for automorphisms gives up after this many interrupt checks.
constexpr int kOptionalChecks = 64;

// Colours that every automorphism fixing the singled-out vertices keeps. A clash of hashes can
// only leave more pairs to the search.
class Colouring {
 public:
  Colouring(const SimpleGraph& shape, Interrupt& interrupt)
      : shape_(shape),
        interrupt_(interrupt),
        colours_(shape.vertex_kinds.begin(), shape.vertex_kinds.end()) {
    refine();
  }

  uint64_t operator[](uint32_t vertex) const { return colours_[vertex]; }
  bool is_discrete() const { return distinct_ == colours_.size(); }

  void single_out(uint32_t vertex) {
    colours_[vertex] = mix(~colours_[vertex]);
    refine();
  }

 private:
  void refine() {
    size_t before = 0;
    do {
      before = distinct_;
      scratch_ = colours_;
      for (uint32_t vertex = 0; vertex < colours_.size(); ++vertex) {
        interrupt_.tick(8 + shape_.degree(vertex));
        uint64_t colour = mix(scratch_[vertex] + 1);
        for (uint32_t arc = shape_.offsets[vertex]; arc < shape_.offsets[vertex + 1]; ++arc) {
          colour += mix(scratch_[shape_.arc_targets[arc]] ^ mix(~uint64_t{shape_.arc_kinds[arc]}));
        }
        colours_[vertex] = colour;
      }
      scratch_ = colours_;
      std::ranges::sort(scratch_);
      distinct_ = std::unique(scratch_.begin(), scratch_.end()) - scratch_.begin();
    } while (distinct_ > before && !is_discrete());
  }

  SimpleGraph shape_;
  Interrupt& interrupt_;
  std::vector<uint64_t> colours_;
  std::vector<uint64_t> scratch_;
  size_t distinct_ = 0;
};

Count bound_orbits(const SimpleGraph& shape, const Plan& plan, std::vector<uint32_t>& above,
                   Interrupt& interrupt) {
  Colouring colours(shape, interrupt);
  SelfMappingSearch search(shape, plan, interrupt);
  const auto can_move = [&](uint32_t moved, uint32_t destination) {
    return search.exists(
        [&](uint32_t step, uint32_t image) {
          const uint32_t vertex = plan.steps[step].vertex;
          return (step != moved || image == destination) && colours[image] == colours[vertex] &&
                 shape.vertex_kinds[image] == shape.vertex_kinds[vertex];
        },
        [](const Plan::Link& link, uint32_t, uint32_t, uint32_t kind) { return kind == link.kind; },
        [](Mapping) { return true; });
  };

  Count automorphisms = 1;
  for (uint32_t step = 0; step < plan.steps.size() && !colours.is_discrete(); ++step) {
    const uint32_t vertex = plan.steps[step].vertex;
    uint64_t orbit = 1;
    bool shares_colour = false;
    for (uint32_t later = step + 1; later < plan.steps.size(); ++later) {
      interrupt.tick();
      const uint32_t other = plan.steps[later].vertex;
      if (colours[other] != colours[vertex]) continue;
      shares_colour = true;
      if (are_twins(shape, vertex, other) || can_move(step, other)) {
        above[later] = step;
        ++orbit;
      }
    }
    automorphisms *= orbit;
    if (shares_colour) colours.single_out(vertex);
    search.fix_next();
  }
  return automorphisms;
}

}  // namespace

bool are_twins(const SimpleGraph& shape, uint32_t a, uint32_t b) {
  return shape.vertex_kinds[a] == shape.vertex_kinds[b] &&
         std::ranges::equal(shape.neighbours(a), shape.neighbours(b)) &&
         std::ranges::equal(shape.neighbour_kinds(a), shape.neighbour_kinds(b));
}

std::optional<Count> break_symmetry(const SimpleGraph& shape, Plan& plan, bool required,
                                    Interrupt& interrupt) {
  struct TooCostly {};
  int checks = 0;
  Interrupt budgeted([&] {
    interrupt.check_now();
    if (!required && ++checks > kOptionalChecks) throw TooCostly{};
  });
  try {
    std::vector<uint32_t> above(plan.steps.size(), kNone);
    const Count automorphisms = bound_orbits(shape, plan, above, budgeted);
    for (size_t step = 0; step < above.size(); ++step) plan.steps[step].above = above[step];
    return automorphisms;
  } catch (const TooCostly&) {
    return std::nullopt;
  }
}

}  // namespace graphsieve
