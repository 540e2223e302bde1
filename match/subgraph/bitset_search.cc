#include "match/subgraph/bitset_search.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <array>
#include <cstring>

#include "match/subgraph/vertex_mask.h"

namespace graphsieve {
namespace {

constexpr uint32_t kLanes = 16;
constexpr uint32_t kNodesPerTick = 1024;

// A bit for each of 16 vertices: whether it belongs to the domain.
uint64_t members(const BitsetProgram::Domain& domain, const uint8_t* kind_bits,
                 const uint8_t* degrees) {
#ifdef __SSE2__
  const __m128i bits = _mm_loadu_si128(reinterpret_cast<const __m128i*>(kind_bits));
  const __m128i degree = _mm_loadu_si128(reinterpret_cast<const __m128i*>(degrees));
  const auto all = [](uint8_t byte) { return _mm_set1_epi8(static_cast<char>(byte)); };
  const __m128i faults = _mm_or_si128(_mm_andnot_si128(bits, all(domain.bit)),
                                      _mm_or_si128(_mm_subs_epu8(all(domain.least_degree), degree),
                                                   _mm_subs_epu8(degree, all(domain.most_degree))));
  return static_cast<uint32_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(faults, _mm_setzero_si128())));
#else
  uint64_t found = 0;
  for (uint32_t lane = 0; lane < kLanes; ++lane) {
    const bool fits = (kind_bits[lane] & domain.bit) != 0 && degrees[lane] >= domain.least_degree &&
                      degrees[lane] <= domain.most_degree;
    found |= uint64_t{fits} << lane;
  }
  return found;
#endif
}

}  // namespace

// The search of one graph of up to 64 × Words vertices. Its arrays are written before they are
// read.
template <size_t Words>
class BitsetSearch::Run {
  using Mask = VertexMask<Words>;
  static constexpr size_t kCapacity = 64 * Words;

 public:
  Run(BitsetSearch& search, const SmallGraph& graph)
      : search_(search),
        program_(search.program_),
        graph_(graph),
        size_(static_cast<uint32_t>(graph.vertex_kinds.size())),
        shift_(program_.slot_shift) {}

  bool go(uint64_t patience, Collector& collector, Tally& tally) {
    if (!fill_domains()) return true;
    fill_rows();
    return backtrack(patience, collector, tally);
  }

 private:
  bool fill_domains() {
    std::array<uint8_t, kCapacity> kind_bits{};
    const Mask everyone = Mask::below(size_);
    uint32_t group = kNone;
    Mask* filled = domains_.data();
    for (const BitsetProgram::Domain& domain : program_.domains) {
      if (domain.group != group) {
        group = domain.group;
        const uint8_t* table = program_.kind_bits.data() + group * program_.kinds_per_table;
        const uint16_t* kinds = graph_.vertex_kinds.data();
        for (uint32_t vertex = 0; vertex < size_; ++vertex)
          kind_bits[vertex] = table[kinds[vertex]];
      }
      Mask mask{};
      const auto add_lanes = [&](uint32_t first) {
        mask.words[first / 64] |=
            members(domain, kind_bits.data() + first, graph_.degrees.data() + first)
            << (first % 64);
      };
      add_lanes(0);
      add_lanes(kLanes);
      for (uint32_t first = 2 * kLanes; first < size_; first += kLanes) add_lanes(first);
      mask &= everyone;
      if (mask.empty()) return false;
      *filled++ = mask;
    }
    return true;
  }

  void fill_rows() {
    const size_t masks = (size_t{size_} + 1) << shift_;
    if (search_.row_words_ < masks * Words) {
      search_.row_words_ = ((kCapacity + 1) << shift_) * Words;
      search_.rows_.reset(new uint64_t[search_.row_words_]);
    }
    rows_ = reinterpret_cast<Mask*>(search_.rows_.get());
    std::memset(rows_, 0, masks * sizeof(Mask));
    const BitsetProgram::PairSlots* pair_slots = program_.pair_slots.data();
    for (const SmallGraph::Pair pair : graph_.pairs) {
      const BitsetProgram::PairSlots slots = pair_slots[pair.kind];
      row(pair.lower, slots.forward).add(pair.higher);
      row(pair.higher, slots.backward).add(pair.lower);
    }
    for (const auto& [whole, part] : program_.unions) {
      for (uint32_t vertex = 0; vertex < size_; ++vertex) row(vertex, whole) |= row(vertex, part);
    }
    images_[BitsetProgram::kNoStep] = size_;
    row(size_, 0) = Mask::below(size_);
  }

  Mask& row(uint32_t vertex, uint32_t slot) const { return rows_[(vertex << shift_) + slot]; }

  Mask check_more(uint32_t step, Mask candidates) const {
    const Plan::Step& planned = search_.plan_.steps[step];
    const BitsetProgram::Link* links = program_.links.data() + planned.first_link;
    for (uint32_t i = 1; i < planned.link_count; ++i) {
      candidates &= row(images_[links[i].step], links[i].slot);
    }
    if (planned.above != kNone) candidates -= Mask::below(images_[planned.above]);
    if (candidates.empty()) return candidates;
    // With equal degrees, as `exact` has, the links leave no room for a further edge.
    if (search_.task_.pattern.meaning() == Meaning::induced) {
      Mask linked{};
      for (uint32_t i = 0; i < planned.link_count; ++i) linked.add(links[i].step);
      Mask apart = Mask::below(step);
      for (apart -= linked; !apart.empty();) {
        candidates -= row(images_[apart.pop()], program_.adjacency_slot);
      }
    }
    return candidates;
  }

  // Guards are costly, so they come last.
  bool is_admitted(uint32_t step) const {
    return !program_.steps[step].guarded ||
           search_.task_.conditions->admits(search_.plan_.steps[step].vertex, images_[step]);
  }

  Mask candidates_of(uint32_t step, BitsetProgram::Step planned, const Mask& used) const {
    Mask candidates = domains_[planned.domain];
    candidates &= row(images_[planned.first_link.step], planned.first_link.slot);
    candidates -= used;
    return planned.has_more ? check_more(step, candidates) : candidates;
  }

  // Hands over the mappings that the last step, or the counted ones, complete.
  bool finish(uint32_t step, Mask candidates, Collector& collector) {
    if (search_.plan_.counted_steps != 0) return collector.take_counted_steps(candidates.size());
    while (!candidates.empty()) {
      images_[step] = candidates.pop();
      if (is_admitted(step) && !collector.take_steps(images_.data())) return false;
    }
    return true;
  }

  bool backtrack(uint64_t patience, Collector& collector, Tally& tally) {
    const BitsetProgram::Step* steps = program_.steps.data();
    const auto last =
        static_cast<uint32_t>(program_.steps.size() - std::max(search_.plan_.counted_steps, 1U));
    Mask used{};
    Mask untried = candidates_of(0, steps[0], used);
    if (last == 0) {
      ++tally.nodes;
      finish(0, untried, collector);
      return true;
    }

    uint32_t step = 0;
    uint32_t nodes = 0;
    for (;;) {
      if (untried.empty()) {
        if (step == 0) break;
        --step;
        untried = levels_[step].untried;
        used = levels_[step].used;
        continue;
      }
      if (++nodes == kNodesPerTick) [[unlikely]] {
        tally.nodes += std::exchange(nodes, 0);
        search_.interrupt_.tick(kNodesPerTick);
        if (tally.nodes >= patience &&
            (tally.mappings.value() == 0 || search_.task_.report == Report::count)) {
          tally.mappings = 0;
          return false;
        }
      }
      const uint32_t image = untried.pop();
      images_[step] = image;
      Mask now_used = used;
      now_used.add(image);
      const Mask next = candidates_of(step + 1, steps[step + 1], now_used);
      if (next.empty() || !is_admitted(step)) continue;
      if (step + 1 == last) {
        if (!finish(last, next, collector)) break;
        continue;
      }
      levels_[step++] = {untried, used};
      untried = next;
      used = now_used;
    }
    tally.nodes += nodes;
    search_.interrupt_.tick(nodes);
    return true;
  }

  struct Level {
    Mask untried;
    Mask used;
  };

  BitsetSearch& search_;
  const BitsetProgram& program_;
  const SmallGraph& graph_;
  uint32_t size_;
  uint32_t shift_;
  Mask* rows_ = nullptr;
  std::array<Mask, kCapacity> domains_;
  std::array<Level, kCapacity> levels_;
  std::array<uint32_t, BitsetProgram::kNoStep + 1> images_;
};

bool BitsetSearch::search(const SmallGraph& graph, uint64_t patience, Collector& collector,
                          Tally& tally) {
  const size_t size = graph.vertex_kinds.size();
  if (size <= 64) return Run<1>(*this, graph).go(patience, collector, tally);
  if (size <= 128) return Run<2>(*this, graph).go(patience, collector, tally);
  return Run<4>(*this, graph).go(patience, collector, tally);
}

}  // namespace graphsieve
