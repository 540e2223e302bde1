#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "graph/interrupt.h"

namespace graphsieve {

/// A list of vertices for each of the numbers from 0, in one array. They are built in that order.
class VertexLists {
 public:
  void clear() {
    items_.clear();
    starts_.resize(1);
  }
  /// To the list being built.
  void add(uint32_t vertex) { items_.push_back(vertex); }
  void add(std::span<const uint32_t> vertices) {
    items_.insert(items_.end(), vertices.begin(), vertices.end());
  }
  /// Ends the list being built and returns it, for sorting.
  std::span<uint32_t> end_list() {
    starts_.push_back(static_cast<uint32_t>(items_.size()));
    return std::span(items_).subspan(starts_[size() - 1]);
  }

  uint32_t size() const { return static_cast<uint32_t>(starts_.size() - 1); }
  size_t total_length() const { return items_.size(); }
  std::span<const uint32_t> operator[](uint32_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

  /// For each vertex, the lists that hold it, in ascending order. There must be a list a vertex.
  VertexLists transposed(Interrupt& interrupt) const {
    VertexLists holders;
    holders.items_.resize(items_.size());
    // Entry v + 1 starts where the list of v begins, and has moved to its end once all are placed.
    holders.starts_.assign(size_t{size()} + 2, 0);
    for (const uint32_t vertex : items_) {
      interrupt.tick();
      ++holders.starts_[vertex + 2];
    }
    for (size_t i = 2; i < holders.starts_.size(); ++i)
      holders.starts_[i] += holders.starts_[i - 1];
    for (uint32_t list = 0; list < size(); ++list) {
      for (const uint32_t vertex : (*this)[list]) {
        interrupt.tick();
        holders.items_[holders.starts_[vertex + 1]++] = list;
      }
    }
    holders.starts_.pop_back();
    return holders;
  }

 private:
  std::vector<uint32_t> items_;
  std::vector<uint32_t> starts_{0};
};

}  // namespace graphsieve
