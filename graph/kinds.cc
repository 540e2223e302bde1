#include "graph/kinds.h"

#include <algorithm>
#include <numeric>

namespace graphsieve {
namespace {

constexpr size_t kDirections = 3;

uint32_t& grown_entry(std::vector<uint32_t>& table, size_t index) {
  if (index >= table.size()) table.resize(std::max<size_t>(2 * index, 32), kNone);
  return table[index];
}

void reverse(std::span<Strand> bundle) {
  for (Strand& strand : bundle) {
    if (strand.direction == Direction::none) continue;
    strand.direction = strand.direction == Direction::out ? Direction::in : Direction::out;
  }
  std::sort(bundle.begin(), bundle.end());
}

}  // namespace

uint32_t KindInterner::vertex_kind(uint32_t tag, uint32_t loops) {
  uint32_t& kind = loops == kNone ? grown_entry(loopless_kinds_, tag)
                                  : looped_kinds_.try_emplace({tag, loops}, kNone).first->second;
  if (kind == kNone) {
    kind = static_cast<uint32_t>(kinds_.vertices.size());
    kinds_.vertices.push_back({tag, loops, 0});
  }
  return kind;
}

uint32_t& KindInterner::slot_of(std::span<const Strand> bundle) {
  if (bundle.size() == 1) {
    return grown_entry(single_edge_kinds_,
                       bundle[0].tag * kDirections + static_cast<size_t>(bundle[0].direction));
  }
  return bundle_kinds_.try_emplace({bundle.begin(), bundle.end()}, kNone).first->second;
}

uint32_t KindInterner::append(std::span<const Strand> bundle) {
  const auto kind = static_cast<uint32_t>(kinds_.edges.size());
  kinds_.edges.push_back({static_cast<uint32_t>(kinds_.strands.size()),
                          static_cast<uint32_t>(bundle.size()), kind, 0});
  kinds_.strands.insert(kinds_.strands.end(), bundle.begin(), bundle.end());
  slot_of(bundle) = kind;
  return kind;
}

uint32_t KindInterner::edge_kind(std::span<Strand> bundle) {
  if (bundle.size() > 1) std::sort(bundle.begin(), bundle.end());
  if (const uint32_t known = slot_of(bundle); known != kNone) return known;
  const uint32_t kind = append(bundle);
  reverse(bundle);
  if (slot_of(bundle) == kNone) {
    const uint32_t reversed = append(bundle);
    kinds_.edges[kind].reverse = reversed;
    kinds_.edges[reversed].reverse = kind;
  }
  reverse(bundle);
  return kind;
}

// A counting sort into arcs_. `ends` comes as zeros, one more than there are vertices; on return
// its entry v is where the arcs of vertex v end.
void KindInterner::group_arcs_by_source(std::span<const Edge> edges,
                                        std::span<const uint32_t> tag_numbers, bool directed,
                                        std::vector<uint32_t>& ends, Interrupt& interrupt) {
  for (const Edge& edge : edges) {
    interrupt.tick();
    ++ends[edge.source + 1];
    if (edge.source != edge.target) ++ends[edge.target + 1];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  arcs_.resize(ends.back());
  for (const Edge& edge : edges) {
    interrupt.tick();
    const uint32_t tag = tag_numbers[edge.tag];
    const bool is_loop = edge.source == edge.target;
    const bool points = directed && !is_loop;
    arcs_[ends[edge.source]++] = {edge.target, {tag, points ? Direction::out : Direction::none}};
    if (is_loop) continue;
    arcs_[ends[edge.target]++] = {edge.source, {tag, points ? Direction::in : Direction::none}};
  }
}

void KindInterner::simplify(std::span<const uint32_t> vertex_tags, std::span<const Edge> edges,
                            std::span<const uint32_t> tag_numbers, bool directed,
                            SimpleGraphBuffer& out, Interrupt& interrupt) {
  const size_t vertex_count = vertex_tags.size();
  out.offsets.assign(vertex_count + 1, 0);
  group_arcs_by_source(edges, tag_numbers, directed, out.offsets, interrupt);
  out.vertex_kinds.resize(vertex_count);
  out.arc_targets.clear();
  out.arc_kinds.clear();
  out.arc_targets.reserve(arcs_.size());
  out.arc_kinds.reserve(arcs_.size());

  auto arc = arcs_.begin();
  for (uint32_t vertex = 0; vertex < vertex_count; ++vertex) {
    const auto end = arcs_.begin() + out.offsets[vertex];
    out.offsets[vertex] = static_cast<uint32_t>(out.arc_targets.size());
    std::sort(arc, end, [](const Arc& a, const Arc& b) { return a.target < b.target; });
    uint32_t loops = kNone;
    while (arc != end) {
      interrupt.tick(2);
      const uint32_t target = arc->target;
      bundle_.clear();
      for (; arc != end && arc->target == target; ++arc) bundle_.push_back(arc->strand);
      const uint32_t kind = edge_kind(bundle_);
      if (target == vertex) {
        loops = kind;
      } else {
        out.arc_targets.push_back(target);
        out.arc_kinds.push_back(kind);
      }
    }
    interrupt.tick();
    out.vertex_kinds[vertex] = vertex_kind(tag_numbers[vertex_tags[vertex]], loops);
  }
  out.offsets[vertex_count] = static_cast<uint32_t>(out.arc_targets.size());
}

}  // namespace graphsieve
