#include "match/subgraph/candidate_space.h"

#include <numeric>

namespace graphsieve {
namespace {

constexpr size_t kFirstEntries = 256;
constexpr size_t kPageImages = 4096;
// Together about 28 MB.
constexpr size_t kMostKeptRows = 1 << 18;
constexpr size_t kMostKeptImages = 1 << 22;

}  // namespace

CandidateSpace::CandidateSpace(const CompiledPattern& pattern, const SimpleGraph& graph,
                               const CandidateSets& sets, const Plan& plan, Interrupt& interrupt)
    : graph_(graph),
      sets_(sets),
      plan_(plan),
      interrupt_(interrupt),
      entries_(kFirstEntries),
      roots_(plan.steps.size()) {
  const Kinds& kinds = pattern.graph_kinds();
  links_.reserve(plan.links.size());
  for (uint32_t step = 0; step < plan.steps.size(); ++step) {
    const uint32_t vertex = plan.steps[step].vertex;
    const bool takes_most = count_bits(pattern.vertex_kinds(vertex)) == kinds.vertices.size() &&
                            2 * sets.most_of(vertex) > graph.vertex_count();
    for (const Plan::Link& link : plan.links_of(step)) {
      const BitRow allowed = pattern.allowed->edges(link.kind);
      interrupt.tick(8 + allowed.size());
      links_.push_back({vertex, allowed, takes_most && count_bits(allowed) == kinds.edges.size()});
    }
  }
}

SortedList CandidateSpace::make_row(uint32_t link, uint32_t image) {
  Link& made = links_[link];
  const auto neighbours = graph_.neighbours(image);
  const auto kinds = graph_.neighbour_kinds(image);
  interrupt_.tick(neighbours.size());
  if (made.latest_row.size() < neighbours.size()) made.latest_row.resize(neighbours.size());
  size_t size = 0;
  for (size_t i = 0; i < neighbours.size(); ++i) {
    made.latest_row[size] = neighbours[i];
    size += has_bit(made.kinds, kinds[i]) && sets_.contains(made.vertex, neighbours[i]) ? 1 : 0;
  }
  const SortedList row(made.latest_row.data(), size);
  // The first step has each image once.
  const bool is_worth_keeping = plan_.links[link].step != 0 && kept_rows_ < kMostKeptRows &&
                                kept_images_ + size <= kMostKeptImages;
  return is_worth_keeping ? keep(key_of(link, image), row) : row;
}

SortedList CandidateSpace::keep(uint64_t key, SortedList row) {
  if (2 * ++kept_rows_ > entries_.size()) {
    for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(2 * entries_.size()))) {
      if (entry.key != kFree) entry_of(entry.key) = entry;
    }
  }
  if (pages_.empty() || pages_.back().size() + row.size() > pages_.back().capacity()) {
    pages_.emplace_back().reserve(std::max(kPageImages, row.size()));
    kept_images_ += pages_.back().capacity();
  }
  std::vector<uint32_t>& page = pages_.back();
  page.insert(page.end(), row.begin(), row.end());
  return (entry_of(key) = {key, SortedList(page).last(row.size())}).row;
}

SortedList CandidateSpace::roots(uint32_t step) {
  const uint32_t vertex = plan_.steps[step].vertex;
  // So the lists of all steps take no more room than their bit sets.
  if (32 * sets_.most_of(vertex) > graph_.vertex_count()) {
    if (all_vertices_.empty()) {
      all_vertices_.resize(graph_.vertex_count());
      std::iota(all_vertices_.begin(), all_vertices_.end(), 0);
    }
    return all_vertices_;
  }
  if (roots_[step].empty()) {
    sets_.for_each(vertex, [&](uint32_t image) { roots_[step].push_back(image); });
  }
  return roots_[step];
}

}  // namespace graphsieve
