#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "graph/compiled_pattern.h"
#include "graph/interrupt.h"
#include "graph/packed_graphs.h"
#include "match/subgraph/count.h"

namespace graphsieve {

enum class Report : uint8_t {
  /// Decide whether a mapping exists.
  graphs,
  first,
  count,
  all,
};

/// By pattern vertex: the position of its image.
using Mapping = std::span<const uint32_t>;

class MappingSink {
 public:
  virtual ~MappingSink() = default;
  /// `mapping` lasts for the call alone.
  virtual void take(Mapping mapping) = 0;
};

/// Tests that kinds cannot express, because they look beyond one vertex or edge.
/// Pattern vertices of one kind must be tested alike.
class Conditions {
 public:
  virtual ~Conditions() = default;
  /// Names the graph that the calls to come are about.
  virtual void begin(PackedGraph graph) = 0;
  /// Whether admits() can ever refuse an image of this pattern vertex.
  virtual bool guards(uint32_t vertex) const = 0;
  virtual bool admits(uint32_t vertex, uint32_t image) = 0;
  /// Whether accepts() can ever refuse a mapping.
  virtual bool judges_mappings() const = 0;
  virtual bool accepts(Mapping mapping) = 0;
};

class Crew;

/// What to find. Whatever it points to must outlive the matcher.
struct MatchTask {
  CompiledPattern pattern;
  Report report = Report::graphs;
  /// One mapping for each set of covered vertices and edges.
  bool unique = false;
  /// The most mappings to count or list in one graph; 0 is no limit.
  uint64_t limit = 0;
  /// Receives the mappings of `first` and `all`.
  MappingSink* sink = nullptr;
  /// May be null.
  Conditions* conditions = nullptr;
  /// May be null; see work_sharing.h.
  Crew* crew = nullptr;

  bool wants_one() const { return report == Report::graphs || report == Report::first; }
};

/// What the search of one graph has found so far. It stays true if the search is interrupted.
struct Tally {
  Count mappings;
  /// Search tree nodes.
  uint64_t nodes = 0;
  /// The task's limit ended the search.
  bool limited = false;
};

/// An algorithm's own measures by name, each the highest that it reached in any graph.
using Figures = std::map<std::string, uint64_t>;

/// How a matcher went about some of its graphs, for a user who asks.
struct PlanNote {
  std::string strategy;
  uint64_t graphs = 0;
  /// The pattern's vertices in the order last mapped. Empty where the search picks as it goes.
  std::vector<uint32_t> order;
};

/// Searches graph after graph of one run for one pattern. One thread uses it at a time.
class Matcher {
 public:
  virtual ~Matcher() = default;
  /// `tally` must come empty. Throws Interrupted if the matcher's Interrupt does.
  virtual void match(PackedGraph graph, Tally& tally) = 0;
  /// Over all the graphs so far.
  virtual Figures figures() const { return {}; }
  /// One for each strategy that has searched a graph so far.
  virtual std::vector<PlanNote> plan_notes() const { return {}; }
};

/// The tuned matcher, `auto`.
std::unique_ptr<Matcher> make_auto_matcher(const MatchTask& task, Interrupt& interrupt);

}  // namespace graphsieve
