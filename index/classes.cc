#include "index/classes.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>

#include "graph/bytes.h"

namespace graphsieve {
namespace {

using Label = std::optional<std::string_view>;

// Numbers the distinct keys of `kinds`, the one with the highest total count first.
template <typename Kind, typename KeyOf>
std::vector<uint32_t> rank_by_key(const std::vector<Kind>& kinds, KeyOf key_of,
                                  Interrupt& interrupt) {
  std::map<decltype(key_of(0U)), uint32_t> groups;
  std::vector<uint64_t> totals;
  std::vector<uint32_t> ranks(kinds.size());
  for (uint32_t kind = 0; kind < kinds.size(); ++kind) {
    interrupt.tick(16);
    ranks[kind] = groups.try_emplace(key_of(kind), groups.size()).first->second;
    totals.resize(groups.size());
    totals[ranks[kind]] += kinds[kind].count;
  }
  std::vector<uint32_t> order(totals.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](uint32_t a, uint32_t b) { return totals[a] > totals[b]; });
  std::vector<uint32_t> rank_of_group(order.size());
  for (uint32_t rank = 0; rank < order.size(); ++rank) rank_of_group[order[rank]] = rank;
  for (uint32_t& rank : ranks) rank = rank_of_group[rank];
  return ranks;
}

}  // namespace

Classes Classes::assign(const KindTable& table, Interrupt& interrupt) {
  const Kinds& kinds = table.kinds();
  Classes classes;

  const auto vertex_label = [&](uint32_t kind) {
    return table.tags()[kinds.vertices[kind].tag].label();
  };
  constexpr uint32_t kHalf = kVertexClasses / 2;
  for (const uint32_t rank : rank_by_key(kinds.vertices, vertex_label, interrupt)) {
    classes.of_vertex.push_back(static_cast<uint8_t>(rank < kHalf ? rank : kHalf + rank % kHalf));
  }

  const auto edge_labels = [&](uint32_t kind) {
    std::vector<std::pair<Label, Direction>> labels;
    for (const Strand& strand : kinds.bundle(kind)) {
      labels.emplace_back(table.tags()[strand.tag].label(), strand.direction);
    }
    std::ranges::sort(labels);
    return labels;
  };
  const std::vector<uint32_t> ranks = rank_by_key(kinds.edges, edge_labels, interrupt);
  // The shared class is its own reverse, so a bundle and its reverse join it together.
  constexpr uint8_t kShared = kEdgeClasses - 1;
  const auto class_of = [&](uint32_t kind) {
    const bool has_own = std::max(ranks[kind], ranks[kinds.edges[kind].reverse]) < kShared;
    return has_own ? static_cast<uint8_t>(ranks[kind]) : kShared;
  };
  for (uint32_t kind = 0; kind < kinds.edges.size(); ++kind) {
    classes.of_edge.push_back(class_of(kind));
    classes.reverse[class_of(kind)] = class_of(kinds.edges[kind].reverse);
  }
  return classes;
}

Classes Classes::read(ByteReader& in) {
  const auto vertices = in.array<uint8_t>();
  const auto edges = in.array<uint8_t>();
  return {{vertices.begin(), vertices.end()},
          {edges.begin(), edges.end()},
          in.fixed<std::array<uint8_t, kEdgeClasses>>()};
}

void Classes::write(ByteWriter& out) const {
  out.array(of_vertex);
  out.array(of_edge);
  out.fixed(reverse);
}

}  // namespace graphsieve
