// UCT over VF2's states, after Bartoszek, "Implementacja UCT algorytmu VF2 znajdowania izomorfizmu
// grafów" (2016).
//
// Each round descends the tree by the upper confidence bound, adds one feasible pair, and rolls out
// at random until no pair is feasible. The reward is the share of the pattern matched. A rollout
// that goes deeper than any before joins the tree, and an exhausted branch closes, so the search
// ends and misses nothing. A round costs the children along its path, plus its rollout.
//
// The slides leave the rest open:
// - Smoothing squares the reward.
// - Every rollout that completes a mapping joins the tree, which then closes its leaf. That is how
//   each mapping is reported once.
// - A node tries its pairs in a circle from a random one, and has a bounded number open at a time.
// - Closed nodes are reused. While the tree has no room for a rollout, a new branch is searched to
//   its end by plain VF2.

#include <algorithm>
#include <cmath>

#include "graph/generate/dice.h"
#include "match/subgraph/algorithm.h"
#include "match/subgraph/vf2.h"

namespace graphsieve {
namespace {

// Selection looks at every open child, and the root of a large graph could have millions.
constexpr uint32_t kMostOpenChildren = 1024;

class Vf2Uct final : public InstanceMatcher {
 public:
  Vf2Uct(const Vf2UctOptions& options, const MatchTask& task, Interrupt& interrupt)
      : InstanceMatcher(task, interrupt),
        options_(options),
        state_(instance_, vf2_order(instance_.pattern(), interrupt)) {}

  Figures figures() const override { return {{"tree_nodes", most_nodes_}}; }

 private:
  struct Node {
    uint32_t image = kNone;
    uint32_t first_child = kNone;
    uint32_t next_sibling = kNone;
    uint32_t open_children = 0;
    // The circle of pairs: where it starts, how many are tried, and the next feasible image.
    uint32_t first_pair = 0;
    uint32_t tried_pairs = 0;
    uint32_t untried_image = kNone;
    double visits = 0;
    double rewards = 0;
  };

  void search() override {
    dice_ = Dice(options_.seed);
    nodes_.clear();
    free_nodes_.clear();
    best_depth_ = 0;
    state_.start();
    path_.assign(1, make_node(kNone));
    while (!is_exhausted(path_[0])) {
      select();
      if (!(has_room_for_rollout() ? roll_out() : exhaust_one_branch())) return;
    }
  }

  // Leaves the path at a node with a pair to try. What it shares with the last is not replayed.
  void select() {
    size_t depth = 0;
    for (;; ++depth) {
      const Node& node = nodes_[path_[depth]];
      if (node.untried_image != kNone && node.open_children < kMostOpenChildren) break;
      const uint32_t child = most_promising_child(node);
      if (depth + 1 < path_.size() && path_[depth + 1] == child) continue;
      retreat_to(depth);
      state_.extend(nodes_[child].image);
      path_.push_back(child);
    }
    retreat_to(depth);
  }

  uint32_t most_promising_child(const Node& parent) const {
    instance_.interrupt().tick(4 * parent.open_children);
    if (parent.open_children == 1) return parent.first_child;
    const double log_visits = std::log(parent.visits);
    uint32_t best = parent.first_child;
    double best_bound = 0;
    for (uint32_t child = best; child != kNone; child = nodes_[child].next_sibling) {
      const Node& node = nodes_[child];
      const double bound =
          node.rewards / node.visits + options_.exploration * std::sqrt(log_visits / node.visits);
      if (bound > best_bound) std::tie(best, best_bound) = std::pair(child, bound);
    }
    return best;
  }

  // The rollout is built in the tree, and cut back to its first node unless it earns its place.
  bool roll_out() {
    const size_t expanded_depth = path_.size();
    while (nodes_[path_.back()].untried_image != kNone) {
      const uint32_t parent = path_.back();
      const uint32_t child = make_node(step_down());
      nodes_[child].next_sibling = std::exchange(nodes_[parent].first_child, child);
      ++nodes_[parent].open_children;
      path_.push_back(child);
    }
    if (state_.is_goal() && !instance_.take(state_.mapping())) return false;
    const bool joins = state_.is_goal() || state_.depth() > best_depth_;
    best_depth_ = std::max(best_depth_, state_.depth());
    back_up(state_.depth());
    close_exhausted();
    if (!joins && path_.size() > expanded_depth) forget_below(expanded_depth);
    return true;
  }

  bool exhaust_one_branch() {
    step_down();
    back_up(state_.depth());
    if (!state_.search_below()) return false;
    state_.retract();
    close_exhausted();
    return true;
  }

  // Extends the state by the untried pair of the path's last node, and returns its image.
  uint32_t step_down() {
    Node& node = nodes_[path_.back()];
    const uint32_t image = node.untried_image;
    find_untried(node);
    state_.extend(image);
    instance_.count_nodes();
    return image;
  }

  void back_up(uint32_t matched) {
    const double share = static_cast<double>(matched) / instance_.pattern().vertex_count();
    for (const uint32_t node : path_) {
      nodes_[node].visits += 1;
      nodes_[node].rewards += options_.smoothing ? share * share : share;
    }
  }

  bool is_exhausted(uint32_t node) const {
    return nodes_[node].untried_image == kNone && nodes_[node].open_children == 0;
  }

  void close_exhausted() {
    while (path_.size() > 1 && is_exhausted(path_.back())) drop_last();
  }

  // The node at `depth` starts its circle again, so the branches dropped will come once more.
  void forget_below(size_t depth) {
    while (path_.size() > depth + 1) drop_last();
    Node& node = nodes_[path_.back()];
    node.tried_pairs = 0;
    find_untried(node);
  }

  void drop_last() {
    const uint32_t node = path_.back();
    retreat_to(path_.size() - 2);
    Node& parent = nodes_[path_.back()];
    uint32_t* link = &parent.first_child;
    while (*link != node) link = &nodes_[*link].next_sibling;
    *link = nodes_[node].next_sibling;
    --parent.open_children;
    free_nodes_.push_back(node);
  }

  void retreat_to(size_t depth) {
    for (; path_.size() > depth + 1; path_.pop_back()) state_.retract();
  }

  bool has_room_for_rollout() const {
    const size_t longest = instance_.pattern().vertex_count() - state_.depth();
    return nodes_.size() - free_nodes_.size() + longest <= options_.tree_nodes;
  }

  // A node for the present state.
  uint32_t make_node(uint32_t image) {
    Node node{.image = image};
    if (!state_.is_goal()) {
      node.first_pair = dice_.below(std::max(1U, state_.candidate_count()));
      find_untried(node);
    }
    if (free_nodes_.empty()) {
      free_nodes_.push_back(nodes_.size());
      nodes_.emplace_back();
      most_nodes_ = std::max<uint64_t>(most_nodes_, nodes_.size());
    }
    const uint32_t index = free_nodes_.back();
    free_nodes_.pop_back();
    nodes_[index] = node;
    return index;
  }

  // The state must be the node's.
  void find_untried(Node& node) const {
    const uint32_t pairs = state_.candidate_count();
    node.untried_image = kNone;
    while (node.untried_image == kNone && node.tried_pairs < pairs) {
      const uint32_t from = (uint64_t{node.first_pair} + node.tried_pairs) % pairs;
      uint32_t cursor = from;
      node.untried_image =
          state_.next_feasible(cursor, from < node.first_pair ? node.first_pair : pairs);
      node.tried_pairs += cursor - from;
    }
  }

  Vf2UctOptions options_;
  Vf2State state_;
  Dice dice_{0};
  std::vector<Node> nodes_;
  std::vector<uint32_t> free_nodes_;
  // From the root to the node of the present state.
  std::vector<uint32_t> path_;
  uint32_t best_depth_ = 0;
  uint64_t most_nodes_ = 0;
};

}  // namespace

std::unique_ptr<Matcher> matcher_for(const Vf2UctOptions& options, const MatchTask& task,
                                     Interrupt& interrupt) {
  return std::make_unique<Vf2Uct>(options, task, interrupt);
}

}  // namespace graphsieve
