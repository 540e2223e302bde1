#pragma once

#include <cstdint>
#include <vector>

#include "match/subgraph/plan.h"

namespace graphsieve {

/// Looks for permutations of a pattern's vertices that keep its adjacency, in a plan's order.
class SelfMappingSearch {
 public:
  SelfMappingSearch(const SimpleGraph& shape, const Plan& plan, Interrupt& interrupt)
      : shape_(shape),
        plan_(plan),
        interrupt_(interrupt),
        images_(plan.steps.size()),
        cursors_(plan.steps.size()),
        taken_(plan.steps.size()) {}

  /// Starts over, with no step fixed.
  void reset() {
    fixed_ = 0;
    taken_.assign(taken_.size(), false);
  }

  /// From now on, the first step not yet fixed maps to its own vertex.
  void fix_next() {
    images_[fixed_] = plan_.steps[fixed_].vertex;
    taken_[images_[fixed_++]] = true;
  }

  /// Whether some permutation keeps the fixed steps and passes the tests:
  /// `vertex_fits(step, image)`, `link_fits(link, from_image, to_image, kind_between_them)`, and
  /// `accepts(images)` of the whole, by step.
  template <typename VertexFits, typename LinkFits, typename Accepts>
  bool exists(VertexFits&& vertex_fits, LinkFits&& link_fits, Accepts&& accepts) {
    uint32_t step = fixed_;
    cursors_[step] = 0;
    for (;;) {
      const uint32_t image = next_image(step, vertex_fits, link_fits);
      if (image == kNone) {
        if (step == fixed_) return false;
        taken_[images_[--step]] = false;
        continue;
      }
      images_[step] = image;
      if (step + 1 < images_.size()) {
        taken_[image] = true;
        cursors_[++step] = 0;
      } else if (accepts(std::span<const uint32_t>(images_))) {
        while (step > fixed_) taken_[images_[--step]] = false;
        return true;
      }
    }
  }

 private:
  template <typename VertexFits, typename LinkFits>
  uint32_t next_image(uint32_t step, VertexFits& vertex_fits, LinkFits& link_fits) {
    const auto links = plan_.links_of(step);
    const uint32_t degree = shape_.degree(plan_.steps[step].vertex);
    const auto nearby =
        links.empty() ? std::span<const uint32_t>() : shape_.neighbours(images_[links[0].step]);
    const size_t choices = links.empty() ? shape_.vertex_count() : nearby.size();
    for (uint32_t& cursor = cursors_[step]; cursor < choices;) {
      const uint32_t image = links.empty() ? cursor : nearby[cursor];
      ++cursor;
      interrupt_.tick();
      if (taken_[image] || shape_.degree(image) != degree || !vertex_fits(step, image)) continue;
      const bool linked = std::ranges::all_of(links, [&](const Plan::Link& link) {
        const uint32_t kind = shape_.kind_between(images_[link.step], image);
        return kind != kNone && link_fits(link, images_[link.step], image, kind);
      });
      if (linked) return image;
    }
    return kNone;
  }

  SimpleGraph shape_;
  const Plan& plan_;
  Interrupt& interrupt_;
  uint32_t fixed_ = 0;
  std::vector<uint32_t> images_;
  std::vector<uint32_t> cursors_;
  std::vector<bool> taken_;
};

}  // namespace graphsieve
