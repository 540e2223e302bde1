#include "match/subgraph/candidate_sets.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "graph/bipartite_matching.h"
#include "match/subgraph/plan.h"

namespace graphsieve {
namespace {

constexpr uint64_t kMaxStoredBits = uint64_t{1} << 28;
// Later rounds remove little, and a long path would need one for each of its vertices.
constexpr int kRefinementRounds = 4;

}  // namespace

bool CandidateSets::compute(const SimpleGraph& graph) {
  graph_ = graph;
  is_stored_ = uint64_t{pattern_.shape.vertex_count()} * graph.vertex_count() <= kMaxStoredBits;
  if (!is_stored_) return true;
  fill();
  return refine() && have_distinct_images();
}

std::vector<uint64_t> CandidateSets::with_kinds(BitRow kinds) const {
  std::vector<uint64_t> images(words_for(graph_.vertex_count()));
  for (size_t i = 0; i < images.size(); ++i) {
    interrupt_.tick(32);
    uint64_t word = 0;
    for (size_t image = std::min<size_t>(64 * i + 64, graph_.vertex_count()); image-- > 64 * i;) {
      word = 2 * word + (has_bit(kinds, graph_.vertex_kinds[image]) ? 1 : 0);
    }
    images[i] = word;
  }
  return images;
}

void CandidateSets::fill() {
  const SimpleGraph& shape = pattern_.shape;
  sets_.reset(shape.vertex_count(), graph_.vertex_count());
  sizes_.resize(shape.vertex_count());
  std::map<std::pair<uint32_t, uint32_t>, uint32_t> first_alike;
  std::map<uint32_t, std::vector<uint64_t>> by_kind;
  for (uint32_t vertex = 0; vertex < shape.vertex_count(); ++vertex) {
    const auto [alike, is_first] =
        first_alike.try_emplace({shape.vertex_kinds[vertex], shape.degree(vertex)}, vertex);
    if (!is_first) {
      interrupt_.tick(sets_[vertex].size());
      unite(sets_[vertex], sets_[alike->second]);
      sizes_[vertex] = sizes_[alike->second];
      continue;
    }
    const auto [of_kind, is_new] = by_kind.try_emplace(shape.vertex_kinds[vertex]);
    if (is_new) of_kind->second = with_kinds(pattern_.vertex_kinds(vertex));
    for_each_bit(of_kind->second, [&](uint32_t image) {
      interrupt_.tick();
      if (fits_degree(vertex, image)) set_bit(sets_[vertex], image);
    });
    sizes_[vertex] = count_bits(sets_[vertex]);
  }
}

// Whether each arc of `vertex` finds a place among those of `image`, with enough places in all.
bool CandidateSets::is_supported(uint32_t vertex, uint32_t image) {
  const SimpleGraph& shape = pattern_.shape;
  const uint32_t needed = shape.degree(vertex);
  unserved_arcs_.resize(needed);
  std::iota(unserved_arcs_.begin(), unserved_arcs_.end(), shape.offsets[vertex]);
  uint32_t places = 0;
  for (uint32_t place = graph_.offsets[image]; place < graph_.offsets[image + 1]; ++place) {
    const uint32_t target = graph_.arc_targets[place];
    if (!has_bit(near_, target) || !has_bit(near_kinds_, graph_.arc_kinds[place])) continue;
    interrupt_.tick(unserved_arcs_.size());
    std::erase_if(unserved_arcs_, [&](uint32_t arc) {
      return sets_.test(shape.arc_targets[arc], target) &&
             has_bit(pattern_.arc_kinds(arc), graph_.arc_kinds[place]);
    });
    if (++places >= needed && unserved_arcs_.empty()) return true;
  }
  return needed == 0;
}

bool CandidateSets::refine() {
  const SimpleGraph& shape = pattern_.shape;
  std::vector<bool> is_stale(shape.vertex_count(), true);
  for (int round = 0; round < kRefinementRounds; ++round) {
    for (uint32_t vertex = 0; vertex < shape.vertex_count(); ++vertex) {
      if (!is_stale[vertex]) continue;
      is_stale[vertex] = false;
      const size_t before = sizes_[vertex];
      near_.assign(sets_[vertex].size(), 0);
      near_kinds_.assign(words_for(pattern_.graph_kinds().edges.size()), 0);
      for (uint32_t arc = shape.offsets[vertex]; arc < shape.offsets[vertex + 1]; ++arc) {
        interrupt_.tick(near_.size() + near_kinds_.size());
        unite(near_, sets_[shape.arc_targets[arc]]);
        unite(near_kinds_, pattern_.arc_kinds(arc));
      }
      for_each_bit(sets_[vertex], [&](uint32_t image) {
        interrupt_.tick(1 + graph_.degree(image) / 4);
        if (is_supported(vertex, image)) return;
        clear_bit(sets_[vertex], image);
        --sizes_[vertex];
      });
      if (sizes_[vertex] == 0) return false;
      if (sizes_[vertex] == before) continue;
      for (const uint32_t next : shape.neighbours(vertex)) is_stale[next] = true;
    }
  }
  return true;
}

// Hall's condition. A vertex with as many candidates as the pattern has vertices always finds one.
bool CandidateSets::have_distinct_images() const {
  const uint32_t size = pattern_.shape.vertex_count();
  if (std::ranges::all_of(sizes_, [&](size_t candidates) { return candidates >= size; })) {
    return true;
  }
  BipartiteMatching matching(size, graph_.vertex_count());
  const auto options = [&](uint32_t vertex, auto&& visit) {
    interrupt_.tick(sizes_[vertex] + sets_[vertex].size());
    for_each_bit(sets_[vertex], visit);
  };
  for (uint32_t vertex = 0; vertex < size; ++vertex) {
    if (sizes_[vertex] < size && !matching.augment(vertex, options)) return false;
  }
  return true;
}

std::vector<float> CandidateSets::rarity() const {
  if (!is_stored_) return rarity_from_statistics(pattern_, interrupt_);
  std::vector<float> rarity(sizes_.size());
  for (uint32_t vertex = 0; vertex < rarity.size(); ++vertex) {
    const auto degree = static_cast<float>(pattern_.shape.degree(vertex));
    // A leaf constrains nothing that follows, so it waits unless it is very rare.
    const float weight = degree > 1 ? degree * degree : 1.0F / 16;
    rarity[vertex] = std::log2(weight / static_cast<float>(sizes_[vertex]));
  }
  return rarity;
}

}  // namespace graphsieve
