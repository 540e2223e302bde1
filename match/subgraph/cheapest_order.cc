// The *growth* of a vertex is how many images it can expect, in bits, given those placed before it.
// The order takes the least growth first. Where every choice would widen the search, it heads along
// the cheapest *ear*, a path that returns to the placed vertices, because only cycles narrow the
// search again. Several first vertices are tried, for as long as that is cheap beside the search.

#include "match/subgraph/cheapest_order.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

namespace graphsieve {
namespace {

// Estimates further ahead mean little.
constexpr size_t kTrialSteps = 24;
constexpr size_t kMostTrials = 64;
// Breaks ties in favour of vertices that constrain many others.
constexpr float kBitsPerNeighbour = 0.01F;
constexpr float kInfinity = std::numeric_limits<float>::infinity();

class OrderBuilder {
 public:
  OrderBuilder(const SimpleGraph& shape, const Expectations& expected, Interrupt& interrupt)
      : expected_(expected), shape_(shape), interrupt_(interrupt), visits_(shape.vertex_count()) {
    for (const float growth : expected.log_images) fresh_.push_back({growth});
  }

  std::vector<uint32_t> build() {
    restart();
    place_piece(best_start());
    for (const uint32_t start : starts_) {
      if (!states_[start].is_taken) place_piece(start);
    }
    return std::move(order_);
  }

 private:
  struct State {
    float growth;
    uint32_t links = 0;
    bool is_taken = false;
  };
  // How the search for an ear reached a vertex.
  struct Visit {
    uint32_t search = 0;
    uint32_t origin = 0;
    uint32_t parent = 0;
    float cost = 0;
  };

  float density_of(uint32_t arc) const { return expected_.log_densities[shape_.arc_kinds[arc]]; }
  float score_of(uint32_t vertex) const {
    return states_[vertex].growth - kBitsPerNeighbour * std::sqrt(float(shape_.degree(vertex)));
  }
  void spend(uint64_t work) {
    work_ += work;
    interrupt_.tick(work);
  }

  void restart() {
    spend(fresh_.size() / 4);
    states_ = fresh_;
    order_.clear();
    frontier_.clear();
    postponed_.clear();
    has_ears_ = true;
  }

  void place(uint32_t vertex) {
    spend(1 + shape_.degree(vertex));
    states_[vertex].is_taken = true;
    order_.push_back(vertex);
    for (uint32_t arc = shape_.offsets[vertex]; arc < shape_.offsets[vertex + 1]; ++arc) {
      State& next = states_[shape_.arc_targets[arc]];
      if (next.is_taken) continue;
      next.growth += density_of(arc);
      if (next.links++ == 0) frontier_.push_back(shape_.arc_targets[arc]);
    }
  }

  void place_piece(uint32_t start) {
    has_ears_ = true;
    for (uint32_t vertex = start; vertex != kNone; vertex = choose()) place(vertex);
    std::ranges::sort(postponed_, {}, [&](uint32_t vertex) {
      return std::tuple(states_[vertex].growth, shape_.neighbours(vertex)[0], vertex);
    });
    order_.insert(order_.end(), postponed_.begin(), postponed_.end());
    postponed_.clear();
  }

  // kNone once the piece is used up.
  uint32_t choose() {
    spend(frontier_.size());
    uint32_t best = kNone;
    float best_score = kInfinity;
    std::erase_if(frontier_, [&](uint32_t vertex) {
      State& state = states_[vertex];
      // A vertex that constrains no other only multiplies the work after it.
      if (!state.is_taken && state.links == shape_.degree(vertex) && state.growth > 0) {
        state.is_taken = true;
        postponed_.push_back(vertex);
      }
      if (state.is_taken) return true;
      if (state.growth < best_score + 1 && score_of(vertex) < best_score) {
        best = vertex;
        best_score = score_of(vertex);
      }
      return false;
    });
    if (best == kNone || states_[best].links > 1 || states_[best].growth <= 0 || !has_ears_) {
      return best;
    }
    const uint32_t start = start_of_cheapest_ear();
    has_ears_ = start != kNone;
    return has_ears_ ? start : best;
  }

  // Breadth first from the whole frontier, until two paths meet.
  uint32_t start_of_cheapest_ear() {
    ++searches_;
    queue_ = frontier_;
    for (const uint32_t vertex : queue_)
      visits_[vertex] = {searches_, vertex, kNone, score_of(vertex)};
    uint32_t best = kNone;
    float best_cost = kInfinity;
    for (size_t next = 0, layer_end = queue_.size(); next < queue_.size(); ++next) {
      if (next == layer_end) {
        if (best != kNone) break;
        layer_end = queue_.size();
      }
      const uint32_t vertex = queue_[next];
      const Visit from = visits_[vertex];
      spend(shape_.degree(vertex));
      for (uint32_t arc = shape_.offsets[vertex]; arc < shape_.offsets[vertex + 1]; ++arc) {
        const uint32_t target = shape_.arc_targets[arc];
        if (states_[target].is_taken || target == from.parent) continue;
        Visit& to = visits_[target];
        if (to.search != searches_) {
          to = {searches_, from.origin, vertex, from.cost + density_of(arc) + score_of(target)};
          queue_.push_back(target);
        } else if (const float cost = from.cost + density_of(arc) + to.cost; cost < best_cost) {
          best_cost = cost;
          best = score_of(to.origin) < score_of(from.origin) ? to.origin : from.origin;
        }
      }
    }
    return best;
  }

  // The partial mappings to expect in the first steps from `vertex`.
  double cost_from(uint32_t vertex, double bound) {
    restart();
    double cost = 0;
    for (double bits = 0; vertex != kNone; vertex = choose()) {
      bits += states_[vertex].growth;
      cost += std::exp2(bits);
      if (bits < 0 || cost >= bound || order_.size() == kTrialSteps) break;
      place(vertex);
    }
    return cost;
  }

  uint32_t best_start() {
    std::vector<float> promise(shape_.vertex_count());
    for (uint32_t vertex = 0; vertex < promise.size(); ++vertex) {
      interrupt_.tick(1 + shape_.degree(vertex));
      float second = shape_.degree(vertex) == 0 ? kInfinity : 64;
      for (uint32_t arc = shape_.offsets[vertex]; arc < shape_.offsets[vertex + 1]; ++arc) {
        second = std::min(second, density_of(arc) + fresh_[shape_.arc_targets[arc]].growth);
      }
      promise[vertex] = score_of(vertex) + second;
    }
    starts_.resize(promise.size());
    std::iota(starts_.begin(), starts_.end(), 0);
    std::ranges::stable_sort(starts_, {}, [&](uint32_t vertex) { return promise[vertex]; });

    uint32_t best = starts_[0];
    double best_cost = kInfinity;
    for (size_t i = 0; i < std::min(kMostTrials, starts_.size()); ++i) {
      if (static_cast<double>(work_) > best_cost || shape_.degree(starts_[i]) == 0) break;
      if (const double cost = cost_from(starts_[i], best_cost); cost < best_cost) {
        best_cost = cost;
        best = starts_[i];
      }
    }
    restart();
    return best;
  }

  const Expectations& expected_;
  SimpleGraph shape_;
  Interrupt& interrupt_;
  uint64_t work_ = 0;
  std::vector<State> fresh_;
  std::vector<uint32_t> starts_;

  std::vector<State> states_;
  std::vector<uint32_t> order_;
  std::vector<uint32_t> frontier_;
  std::vector<uint32_t> postponed_;
  bool has_ears_ = true;

  std::vector<Visit> visits_;
  std::vector<uint32_t> queue_;
  uint32_t searches_ = 0;
};

}  // namespace

std::vector<uint32_t> cheapest_order(const SimpleGraph& shape, const Expectations& expected,
                                     Interrupt& interrupt) {
  return OrderBuilder(shape, expected, interrupt).build();
}

}  // namespace graphsieve
