#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/pattern.h"
#include "server/search_target.h"

namespace graphsieve {

/// Tells of the labels and attributes that a pattern asks for and the target has never had. It
/// remembers what it looks up, so one serves all the patterns of a call. One thread uses it.
class LabelHints {
 public:
  /// `check` is called now and then, and throws to give up. `target` must outlive it.
  LabelHints(const SearchTarget& target, std::function<void()> check)
      : target_(target), interrupt_(std::move(check)) {}

  /// A few sentences at most. `variables` are those of a typed pattern, or none.
  std::vector<std::string> about(const Pattern& pattern,
                                 std::span<const std::string> variables = {});

 private:
  /// What is known of the target's vertices, or of its edges.
  struct Side {
    bool is_edges;
    /// By label. Empty where the target has it.
    std::map<std::string, std::string> label_hints;
    /// Some of its labels, the commonest first.
    std::optional<std::vector<std::string>> sample;

    const char* noun() const { return is_edges ? "edge" : "vertex"; }
  };

  void add_hints(const Predicate& predicate, Side& side, std::vector<std::string>& hints);
  const std::string& label_hint(const std::string& label, Side& side);
  std::string way_out(const std::string& label, Side& side);
  std::string attribute_hint(const Predicate& test, const Side& side);
  bool occurs(const Predicate& predicate, bool on_edges);
  const std::vector<std::string>& sample_of(Side& side);

  const SearchTarget& target_;
  Interrupt interrupt_;
  Side vertices_{false};
  Side edges_{true};
};

}  // namespace graphsieve
