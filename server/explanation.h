#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <memory>
#include <vector>

#include "index/candidates.h"
#include "match/subgraph/matcher.h"
#include "storage/catalog.h"

namespace graphsieve {

/// The parts of the work on a pattern. Waiting for the reader is last, and is not reported.
enum class Phase : uint8_t { parse, load, compile, filter, match, wait };

/// What became of one pattern in some of the target's graphs.
struct Explanation {
  /// By Phase.
  std::array<double, static_cast<size_t>(Phase::wait) + 1> seconds{};
  uint64_t graphs = 0;
  /// By FilterStep: the graphs left after it, and whether it was ever applied.
  std::array<uint64_t, kFilterSteps> left{};
  std::array<bool, kFilterSteps> is_applied{};
  /// Hits that needed no matcher.
  uint64_t index_hits = 0;
  std::vector<PlanNote> plans;

  void add(const Explanation& more);
  void add(const std::vector<PlanNote>& notes);
};

/// Takes notes on one unit of work, on its thread. One that is off does nothing at all.
class Explainer {
 public:
  explicit Explainer(bool is_on);

  /// The time from now on goes to `phase`. Returns the phase that it went to before.
  Phase enter(Phase phase) { return notes_ ? change_phase(phase) : phase; }

  /// Gives the time for which it lives to another phase.
  class Aside {
   public:
    Aside(Explainer& explainer, Phase phase)
        : explainer_(explainer), before_(explainer.enter(phase)) {}
    ~Aside() { explainer_.enter(before_); }
    Aside(const Aside&) = delete;
    Aside& operator=(const Aside&) = delete;

   private:
    Explainer& explainer_;
    Phase before_;
  };

  /// Names the unit's graphs, and returns what the index is to tell of them: nothing if off.
  FilterTrace begin_filtering(const SegmentInfo& segment, uint32_t begin, uint32_t end);
  void add_index_hit() {
    if (notes_) ++notes_->index_hits;
  }

  /// Notes the plans of whatever matcher is in `slot`, while it lives and when it ends.
  class Watch {
   public:
    Watch(Explainer& explainer, const std::unique_ptr<Matcher>& slot) : explainer_(explainer) {
      explainer_.watched_ = &slot;
    }
    ~Watch() {
      if (explainer_.notes_) explainer_.add_watched(*explainer_.notes_);
      explainer_.watched_ = nullptr;
    }
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;

   private:
    Explainer& explainer_;
  };

  /// All notes since the unit began. Null if off.
  std::unique_ptr<Explanation> so_far();

 private:
  Phase change_phase(Phase phase);
  void add_watched(Explanation& notes) const;

  std::unique_ptr<Explanation> notes_;
  Phase phase_ = Phase::parse;
  std::chrono::steady_clock::time_point since_;
  const std::unique_ptr<Matcher>* watched_ = nullptr;
};

}  // namespace graphsieve
