#include "server/similar_ranking.h"

#include <utility>

namespace graphsieve {

uint32_t Bar::floor_for(uint32_t larger, GraphPlace place) const {
  // Rounding down starts at or below the answer.
  auto size = static_cast<uint32_t>(least_similarity() * larger);
  while (size <= larger && !admits({size, larger, place})) ++size;
  return size;
}

Bar Ranking::bar() const {
  const std::lock_guard lock(mutex_);
  return bar_;
}

void Ranking::offer(RankedGraph graph) {
  const std::lock_guard lock(mutex_);
  const GraphPlace place = graph.standing.place;
  if (const auto known = graphs_.find(place); known != graphs_.end()) {
    const CommonSubgraph& old = known->second.common;
    if (graph.common.size < old.size || graph.common.upper_bound > old.upper_bound) return;
    if (graph.common.size > old.size || graph.common.upper_bound < old.upper_bound) {
      news_.insert(place);
    }
    order_.erase(known->second.standing);
  } else if (bar_.admits(graph.standing)) {
    news_.insert(place);
  } else {
    return;
  }
  order_.insert(graph.standing);
  graphs_[place] = std::move(graph);
  if (top_ == 0 || order_.size() < top_) return;
  if (order_.size() > top_) {
    const GraphPlace dropped = order_.extract(std::prev(order_.end())).value().place;
    graphs_.erase(dropped);
    news_.erase(dropped);
  }
  bar_.last = *order_.rbegin();
  ++version_;
}

std::vector<RankedGraph> Ranking::take_news() {
  const std::lock_guard lock(mutex_);
  std::vector<RankedGraph> news;
  for (const GraphPlace place : std::exchange(news_, {})) news.push_back(graphs_.at(place));
  return news;
}

std::vector<RankedGraph> Ranking::graphs() const {
  const std::lock_guard lock(mutex_);
  std::vector<RankedGraph> graphs;
  graphs.reserve(order_.size());
  for (const Standing& standing : order_) graphs.push_back(graphs_.at(standing.place));
  return graphs;
}

}  // namespace graphsieve
