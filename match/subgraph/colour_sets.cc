#include "match/subgraph/colour_sets.h"

#include <algorithm>
#include <utility>

namespace graphsieve {

ColourSets::ColourSets(const SimpleGraph& graph, std::vector<uint32_t> colours,
                       uint32_t colour_count, Interrupt& interrupt)
    : interrupt_(interrupt),
      colours_(std::move(colours)),
      colour_count_(colour_count),
      is_inside_(graph.vertex_count()),
      is_beside_(colour_count) {
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    interrupt.tick(1 + 8 * graph.degree(vertex));
    for (const uint32_t next : graph.neighbours(vertex)) {
      if (colours_[next] != kNone) neighbours_.add(next);
    }
    std::ranges::sort(neighbours_.end_list(), {},
                      [&](uint32_t next) { return std::pair(colours_[next], next); });
  }
}

std::span<const uint32_t> ColourSets::neighbours(uint32_t vertex, uint32_t colour) const {
  interrupt_.tick(4);
  const auto all = neighbours_[vertex];
  const auto first = std::partition_point(all.begin(), all.end(),
                                          [&](uint32_t v) { return colours_[v] < colour; });
  if (first == all.end() || colours_[*first] != colour) return {};
  return {first, std::partition_point(first + 1, all.end(),
                                      [&](uint32_t v) { return colours_[v] == colour; })};
}

// A component is grown from one root only: the lowest vertex of its lowest colour.
bool ColourSets::for_each_component(uint32_t most, const Visit& visit) {
  for (uint32_t root = 0; root < colours_.size(); ++root) {
    interrupt_.tick();
    if (colours_[root] == kNone) continue;
    chosen_.assign(1, colours_[root]);
    vertices_.assign(1, root);
    is_inside_[root] = 1;
    const bool goes_on = grow(0, 0, most, visit);
    is_inside_[root] = 0;
    if (!goes_on) return false;
  }
  return true;
}

// Each colour beside the component is added in turn, and stays out of the turns after its own.
bool ColourSets::grow(size_t first_open_colour, size_t first_new_vertex, uint32_t most,
                      const Visit& visit) {
  if (!visit(chosen_, vertices_)) return false;
  if (chosen_.size() == most) return true;

  const size_t size = vertices_.size();
  const size_t known_colours = beside_.size();
  for (size_t i = first_new_vertex; i < size; ++i) {
    for (auto rest = neighbours_[vertices_[i]]; !rest.empty();) {
      const uint32_t colour = colours_[rest[0]];
      rest = rest.subspan(neighbours(vertices_[i], colour).size());
      if (colour > chosen_[0] && std::exchange(is_beside_[colour], 1) == 0)
        beside_.push_back(colour);
    }
  }
  bool goes_on = true;
  for (size_t turn = first_open_colour; goes_on && turn < beside_.size(); ++turn) {
    chosen_.push_back(beside_[turn]);
    goes_on = !flood() || grow(turn + 1, size, most, visit);
    chosen_.pop_back();
    for (; vertices_.size() > size; vertices_.pop_back()) is_inside_[vertices_.back()] = 0;
  }
  for (; beside_.size() > known_colours; beside_.pop_back()) is_beside_[beside_.back()] = 0;
  return goes_on;
}

// Spreads the component over the colour chosen last. False if it turns out to be another root's.
bool ColourSets::flood() {
  const size_t old_size = vertices_.size();
  for (size_t i = 0; i < vertices_.size(); ++i) {
    for (const uint32_t colour :
         std::span(chosen_).subspan(i < old_size ? chosen_.size() - 1 : 0)) {
      for (const uint32_t next : neighbours(vertices_[i], colour)) {
        interrupt_.tick();
        if (colour == chosen_[0] && next < vertices_[0]) return false;
        if (std::exchange(is_inside_[next], 1) == 0) vertices_.push_back(next);
      }
    }
  }
  return true;
}

bool ColourSets::for_each_set(uint32_t most, const Visit& visit) {
  VertexLists classes;
  for (uint32_t colour = 0; colour < colour_count_; ++colour) {
    interrupt_.tick(colours_.size());
    for (uint32_t vertex = 0; vertex < colours_.size(); ++vertex) {
      if (colours_[vertex] == colour) classes.add(vertex);
    }
    classes.end_list();
  }
  chosen_.clear();
  vertices_.clear();
  return add_later_colours(classes, most, visit);
}

bool ColourSets::add_later_colours(const VertexLists& classes, uint32_t most, const Visit& visit) {
  const size_t size = vertices_.size();
  for (uint32_t colour = chosen_.empty() ? 0 : chosen_.back() + 1; colour < colour_count_;
       ++colour) {
    interrupt_.tick(4 + classes[colour].size());
    if (classes[colour].empty()) continue;
    chosen_.push_back(colour);
    vertices_.insert(vertices_.end(), classes[colour].begin(), classes[colour].end());
    if (!visit(chosen_, vertices_)) return false;
    if (chosen_.size() < most && !add_later_colours(classes, most, visit)) return false;
    chosen_.pop_back();
    vertices_.resize(size);
  }
  return true;
}

}  // namespace graphsieve
