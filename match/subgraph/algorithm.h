#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <variant>

#include "match/subgraph/matcher.h"

namespace graphsieve {

// The settings of each algorithm. `kName` is as --algorithm takes it, and the file of that name
// describes the algorithm.

struct AutoOptions {
  static constexpr std::string_view kName = "auto";
};

struct UllmannOptions {
  static constexpr std::string_view kName = "ullmann";
};

struct UllmannPlusOptions {
  static constexpr std::string_view kName = "ullmann-plus";
  enum class Order : uint8_t { best_first, degree, breadth_first };
  Order order = Order::best_first;
  /// Below the root, the two filters work alone.
  bool refine_once = false;
};

struct Vf2Options {
  static constexpr std::string_view kName = "vf2";
};

struct Vf2PlusOptions {
  static constexpr std::string_view kName = "vf2-plus";
};

struct SubseaOptions {
  static constexpr std::string_view kName = "subsea";
  /// Candidates must also pass VF2's rules on unmapped neighbours.
  bool look_ahead = false;
  uint64_t seed = 0;
};

struct Vf2UctOptions {
  static constexpr std::string_view kName = "vf2-uct";
  /// The constant c, from 0 up. Rewards lie between 0 and 1.
  double exploration = 0.5;
  /// The reward is the square of the matched share, so that a shallow rollout weighs little.
  bool smoothing = false;
  uint64_t seed = 0;
  /// The most nodes that the tree holds at a time, from 1 to kMostTreeNodes.
  uint32_t tree_nodes = 1 << 18;
  static constexpr uint32_t kMostTreeNodes = 1 << 22;
};

struct BoundedExpansionOptions {
  static constexpr std::string_view kName = "bounded-expansion";
  static constexpr uint32_t kMostPatternVertices = 8;
  /// A graph that needs more is refused. From 1 to kMostColours.
  uint32_t max_colours = 256;
  static constexpr uint32_t kMostColours = 4096;
};

/// Each refuses a task that is beyond its algorithm, as its matcher does a graph.
std::unique_ptr<Matcher> matcher_for(const UllmannOptions&, const MatchTask&, Interrupt&);
std::unique_ptr<Matcher> matcher_for(const UllmannPlusOptions&, const MatchTask&, Interrupt&);
std::unique_ptr<Matcher> matcher_for(const Vf2Options&, const MatchTask&, Interrupt&);
std::unique_ptr<Matcher> matcher_for(const Vf2PlusOptions&, const MatchTask&, Interrupt&);
std::unique_ptr<Matcher> matcher_for(const SubseaOptions&, const MatchTask&, Interrupt&);
std::unique_ptr<Matcher> matcher_for(const Vf2UctOptions&, const MatchTask&, Interrupt&);
std::unique_ptr<Matcher> matcher_for(const BoundedExpansionOptions&, const MatchTask&, Interrupt&);
inline std::unique_ptr<Matcher> matcher_for(const AutoOptions& /*options*/, const MatchTask& task,
                                            Interrupt& interrupt) {
  return make_auto_matcher(task, interrupt);
}

/// The choice of a subgraph matcher, with its settings. The default is `auto`.
struct Algorithm {
  std::variant<AutoOptions, UllmannOptions, UllmannPlusOptions, Vf2Options, Vf2PlusOptions,
               SubseaOptions, Vf2UctOptions, BoundedExpansionOptions>
      options;

  /// As --algorithm takes it.
  std::string_view name() const {
    return std::visit([](const auto& chosen) { return chosen.kName; }, options);
  }
  /// Whether the index may answer in the matcher's place where it can. Whoever names an algorithm
  /// wants to see it run.
  bool yields_to_index() const { return std::holds_alternative<AutoOptions>(options); }
  /// Refuses a task that is beyond the algorithm.
  std::unique_ptr<Matcher> make_matcher(const MatchTask& task, Interrupt& interrupt) const {
    return std::visit([&](const auto& chosen) { return matcher_for(chosen, task, interrupt); },
                      options);
  }
};

}  // namespace graphsieve
