#include "server/explanation.h"

#include <algorithm>
#include <utility>

namespace graphsieve {

void Explanation::add(const Explanation& more) {
  for (size_t phase = 0; phase < seconds.size(); ++phase) seconds[phase] += more.seconds[phase];
  graphs += more.graphs;
  for (size_t step = 0; step < kFilterSteps; ++step) {
    left[step] += more.left[step];
    is_applied[step] |= more.is_applied[step];
  }
  index_hits += more.index_hits;
  add(more.plans);
}

void Explanation::add(const std::vector<PlanNote>& notes) {
  for (const PlanNote& note : notes) {
    const auto known = std::ranges::find(plans, note.strategy, &PlanNote::strategy);
    if (known == plans.end()) {
      plans.push_back(note);
    } else {
      known->graphs += note.graphs;
    }
  }
}

Explainer::Explainer(bool is_on) {
  if (!is_on) return;
  notes_ = std::make_unique<Explanation>();
  since_ = std::chrono::steady_clock::now();
}

Phase Explainer::change_phase(Phase phase) {
  const auto now = std::chrono::steady_clock::now();
  notes_->seconds[static_cast<size_t>(phase_)] +=
      std::chrono::duration<double>(now - std::exchange(since_, now)).count();
  return std::exchange(phase_, phase);
}

FilterTrace Explainer::begin_filtering(const SegmentInfo& segment, uint32_t begin, uint32_t end) {
  if (!notes_) return {};
  // Counting is no part of the search.
  const auto count = [this, &segment, begin, end](const GraphSet* graphs) {
    const Aside counting(*this, Phase::wait);
    uint64_t live = 0;
    for (uint32_t position = begin; position < end; ++position) {
      const bool is_left = graphs == nullptr || graphs->contains(position);
      live += is_left && !segment.is_deleted(position) ? 1 : 0;
    }
    return live;
  };
  notes_->graphs = count(nullptr);
  notes_->left.fill(notes_->graphs);
  return [this, count](FilterStep step, const GraphSet& graphs) {
    const auto number = static_cast<size_t>(step);
    notes_->is_applied[number] = true;
    std::fill(notes_->left.begin() + number, notes_->left.end(), count(&graphs));
  };
}

void Explainer::add_watched(Explanation& notes) const {
  if (watched_ != nullptr && *watched_) notes.add((*watched_)->plan_notes());
}

std::unique_ptr<Explanation> Explainer::so_far() {
  if (!notes_) return nullptr;
  change_phase(phase_);
  auto notes = std::make_unique<Explanation>(*notes_);
  add_watched(*notes);
  return notes;
}

}  // namespace graphsieve
