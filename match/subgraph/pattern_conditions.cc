// An anchored pattern is sought only when a search reaches a vertex whose guard asks for it, from
// that vertex outwards, and the verdict is kept for the rest of the graph.

#include "match/subgraph/pattern_conditions.h"

#include <algorithm>
#include <optional>

#include "match/subgraph/orientation_check.h"
#include "match/subgraph/plan.h"

namespace graphsieve {
namespace {

// The graph in hand, unpacked when it is first needed.
class Scene {
 public:
  Scene(const KindTable& table, Interrupt& work) : interrupt(work), table_(table) {}

  void begin(PackedGraph graph) {
    packed_ = graph;
    is_unpacked_ = false;
    ++number;
  }
  const SimpleGraph& graph() {
    if (!std::exchange(is_unpacked_, true)) graph_ = packed_.simple(table_.kinds(), scratch_);
    return graph_;
  }
  uint32_t tag_of(uint32_t vertex) {
    return table_.kinds().vertices[graph().vertex_kinds[vertex]].tag;
  }
  bool is_oriented(const Pattern& pattern, Mapping mapping) {
    return std::ranges::all_of(pattern.orientations, [&](const Orientation& orientation) {
      if (!orientations_) orientations_.emplace(table_);
      return orientations_->holds(orientation, mapping, graph());
    });
  }

  Interrupt& interrupt;
  /// Differs for every graph, and is never 0 for one.
  uint64_t number = 0;

 private:
  const KindTable& table_;
  PackedGraph packed_{nullptr};
  bool is_unpacked_ = false;
  SimpleGraph graph_;
  SimpleGraphBuffer scratch_;
  std::optional<OrientationCheck> orientations_;
};

// Decides the guards of one pattern and, if that is itself anchored, where it occurs.
class GuardedPattern {
 public:
  GuardedPattern(const BoundPattern& pattern, Scene& scene)
      : bound_(pattern), pattern_(pattern.compiled()), scene_(scene) {
    for (const auto& inner : pattern.anchored()) anchored_.emplace_back(*inner, scene);
  }

  bool passes(const Guard& guard, uint32_t image) {
    const auto holds = [&](const Guard& operand) { return passes(operand, image); };
    switch (guard.test) {
      case Predicate::Test::anchored:
        return anchored_[guard.anchored].occurs_at(image);
      case Predicate::Test::all_of:
        return std::ranges::all_of(guard.operands, holds);
      case Predicate::Test::any_of:
        return std::ranges::any_of(guard.operands, holds);
      case Predicate::Test::none_of:
        return std::ranges::none_of(guard.operands, holds);
      default:
        return has_bit(guard.tags, scene_.tag_of(image));
    }
  }

 private:
  bool occurs_at(uint32_t image) {
    const SimpleGraph& graph = scene_.graph();
    if (!has_bit(pattern_.vertex_kinds(0), graph.vertex_kinds[image])) return false;
    if (plan_.steps.empty()) make_plan_from_anchor();
    if (verdicts_.size() < graph.vertex_count()) {
      verdicts_.resize(graph.vertex_count());
      is_used_.resize(graph.vertex_count());
    }
    uint64_t& verdict = verdicts_[image];
    if (verdict / 2 != scene_.number) verdict = 2 * scene_.number + (extends(0, image) ? 1 : 0);
    return verdict % 2 != 0;
  }

  void make_plan_from_anchor() {
    std::vector<float> rarity = rarity_from_statistics(pattern_, scene_.interrupt);
    rarity[0] = 1 + *std::ranges::max_element(rarity);
    plan_ = make_plan({pattern_}, rarity, SymmetryUse::when_cheap, scene_.interrupt);
    mapping_.resize(rarity.size());
  }

  uint32_t image_of(uint32_t step) const { return mapping_[plan_.steps[step].vertex]; }

  // Whether mapping the step to `image` leads to a whole mapping. The caller checks its first link.
  bool extends(uint32_t step, uint32_t image) {
    const SimpleGraph& graph = scene_.graph();
    const uint32_t vertex = plan_.steps[step].vertex;
    scene_.interrupt.tick();
    if (is_used_[image] != 0 ||
        !has_bit(pattern_.vertex_kinds(vertex), graph.vertex_kinds[image]) ||
        graph.degree(image) < pattern_.shape.degree(vertex)) {
      return false;
    }
    const auto links = plan_.links_of(step);
    for (size_t i = 1; i < links.size(); ++i) {
      const uint32_t kind = graph.kind_between(image_of(links[i].step), image);
      if (kind == kNone || !has_bit(pattern_.allowed->edges(links[i].kind), kind)) return false;
    }
    const Guard* guard = bound_.guard_of(vertex);
    if (guard != nullptr && !passes(*guard, image)) return false;
    mapping_[vertex] = image;
    if (step + 1 == mapping_.size()) return scene_.is_oriented(bound_.pattern(), mapping_);
    is_used_[image] = 1;
    const bool is_found = has_image(step + 1);
    is_used_[image] = 0;
    return is_found;
  }

  bool has_image(uint32_t step) {
    const SimpleGraph& graph = scene_.graph();
    const auto links = plan_.links_of(step);
    if (links.empty()) {
      for (uint32_t image = 0; image < graph.vertex_count(); ++image) {
        if (extends(step, image)) return true;
      }
      return false;
    }
    const uint32_t from = image_of(links[0].step);
    const BitRow allowed = pattern_.allowed->edges(links[0].kind);
    for (uint32_t arc = graph.offsets[from]; arc < graph.offsets[from + 1]; ++arc) {
      if (has_bit(allowed, graph.arc_kinds[arc]) && extends(step, graph.arc_targets[arc]))
        return true;
    }
    return false;
  }

  const BoundPattern& bound_;
  CompiledPattern pattern_;
  Scene& scene_;
  std::vector<GuardedPattern> anchored_;
  Plan plan_;
  std::vector<uint32_t> mapping_;
  std::vector<uint8_t> is_used_;
  /// By graph vertex: twice the number of the scene that it was last tried in, plus 1 for success.
  std::vector<uint64_t> verdicts_;
};

class PatternConditions final : public Conditions {
 public:
  PatternConditions(const BoundPattern& pattern, Interrupt& interrupt)
      : pattern_(pattern),
        scene_(pattern.compiled().allowed->table(), interrupt),
        guarded_(pattern, scene_) {}

  void begin(PackedGraph graph) override {
    scene_.begin(graph);
    present_.reset();
  }
  bool guards(uint32_t vertex) const override {
    return pattern_.overlooked() || pattern_.guard_of(vertex) != nullptr;
  }
  bool admits(uint32_t vertex, uint32_t image) override {
    if (const std::optional<Guard>& overlooked = pattern_.overlooked()) {
      if (!present_) present_ = count_failing(*overlooked);
      if (present_ != pattern_.pattern().vertex_count() || guarded_.passes(*overlooked, image)) {
        return false;
      }
    }
    const Guard* guard = pattern_.guard_of(vertex);
    return guard == nullptr || guarded_.passes(*guard, image);
  }
  bool judges_mappings() const override { return !pattern_.pattern().orientations.empty(); }
  bool accepts(Mapping mapping) override { return scene_.is_oriented(pattern_.pattern(), mapping); }

 private:
  uint32_t count_failing(const Guard& guard) {
    uint32_t count = 0;
    for (uint32_t vertex = 0; vertex < scene_.graph().vertex_count(); ++vertex) {
      count += guarded_.passes(guard, vertex) ? 0 : 1;
    }
    return count;
  }

  const BoundPattern& pattern_;
  Scene scene_;
  GuardedPattern guarded_;
  /// How many vertices of the graph in hand are not overlooked.
  std::optional<uint32_t> present_;
};

}  // namespace

std::unique_ptr<Conditions> conditions_of(const BoundPattern& pattern, Interrupt& interrupt) {
  return pattern.is_plain() ? nullptr : std::make_unique<PatternConditions>(pattern, interrupt);
}

}  // namespace graphsieve
