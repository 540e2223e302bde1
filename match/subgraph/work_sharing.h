#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <vector>

#include "match/subgraph/matcher.h"

namespace graphsieve {

/// The threads that may join the search of one graph. Safe to call from many threads.
class Crew {
 public:
  virtual ~Crew() = default;
  /// If a thread is spare, starts `task` on it, sooner or later, and returns true. The task does
  /// not throw, and may outlive the crew.
  virtual bool recruit(std::function<void()> task) = 0;
  /// Lets other work have this thread's core while `wait`, which does not throw, runs.
  virtual void stand_aside(const std::function<void()>& wait) = 0;
  /// For a recruit to call often: lets other work have its turn.
  virtual void take_turns() = 0;
};

/// Part of a search tree: the mappings that send the first `vertices` to `images`, and the last of
/// them to one of `choices`. With no vertex, the whole tree.
struct Subtree {
  std::vector<uint32_t> vertices;
  std::vector<uint32_t> images;
  std::vector<uint32_t> choices;
};

/// What one thread searches with, in place of the task, interrupt and tally of the whole.
struct SearchLane {
  const MatchTask& task;
  Interrupt& interrupt;
  /// A search may only add to it.
  Tally& tally;
  /// Whether a thread is waiting for work. It is cheap enough to read at every node.
  const std::atomic<bool>& is_asked;
  /// Hands over what this search would have come to last, which it must then skip.
  std::function<void(Subtree)> give;
};

/// Searches a subtree to its end, or until its Collector says stop. An exception may leave it
/// anywhere, and it may then be given another subtree.
using SubtreeSearch = std::function<void(const Subtree&)>;

/// Searches the whole tree on this thread, and once that has proved long, on those that the task's
/// crew can spare too. `make_search` runs once on each, perhaps side by side. The task's sink is
/// called on this thread alone, and gets the mappings that one thread would find, in its order.
void search_shared(const MatchTask& task, Interrupt& interrupt, Tally& tally,
                   const std::function<SubtreeSearch(const SearchLane&)>& make_search);

/// The same for a loop: `make_visit` runs once on each thread, and what it returns is called for
/// some of the numbers below `count`.
void visit_shared(Crew* crew, Interrupt& interrupt, uint32_t count,
                  const std::function<std::function<void(uint32_t)>(Interrupt&)>& make_visit);

}  // namespace graphsieve
