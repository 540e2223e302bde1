#include "match/subgraph/bitset_program.h"

#include <algorithm>
#include <bit>

namespace graphsieve {
namespace {

constexpr size_t kMaxSlots = 64;

template <typename T>
size_t number_in(std::vector<T>& seen, const T& item) {
  const size_t number = std::ranges::find(seen, item) - seen.begin();
  if (number == seen.size()) seen.push_back(item);
  return number;
}

size_t readable_kinds(size_t kinds) { return std::min<size_t>(kinds, SmallGraph::kMaxKind + 1); }

void compile_domains(const CompiledPattern& pattern, const Plan& plan, BitsetProgram& program) {
  constexpr size_t kGroup = BitsetProgram::kKindsPerGroup;
  std::vector<uint32_t> kinds;
  kinds.reserve(kGroup);
  const auto domain_of = [&](const Plan::Step& step) {
    const size_t number = number_in(kinds, pattern.shape.vertex_kinds[step.vertex]);
    const auto degree = static_cast<uint8_t>(pattern.shape.degree(step.vertex));
    return BitsetProgram::Domain{static_cast<uint8_t>(1U << (number % kGroup)),
                                 static_cast<uint8_t>(number / kGroup), degree,
                                 pattern.meaning() == Meaning::exact ? degree : uint8_t{UINT8_MAX}};
  };
  program.domains.reserve(plan.steps.size());
  for (size_t step = 0; step < plan.steps.size(); ++step) {
    program.steps[step].domain =
        static_cast<uint8_t>(number_in(program.domains, domain_of(plan.steps[step])));
  }
  if (kinds.size() > kGroup) {
    std::ranges::stable_sort(program.domains, {}, &BitsetProgram::Domain::group);
    for (size_t step = 0; step < plan.steps.size(); ++step) {
      program.steps[step].domain =
          static_cast<uint8_t>(number_in(program.domains, domain_of(plan.steps[step])));
    }
  }

  program.kinds_per_table = readable_kinds(pattern.graph_kinds().vertices.size());
  program.kind_bits.resize((kinds.size() + kGroup - 1) / kGroup * program.kinds_per_table);
  for (size_t number = 0; number < kinds.size(); ++number) {
    uint8_t* table = program.kind_bits.data() + number / kGroup * program.kinds_per_table;
    for_each_bit(pattern.allowed->vertices(kinds[number]), [&](uint32_t kind) {
      if (kind < program.kinds_per_table) table[kind] |= 1U << (number % kGroup);
    });
  }
}

// Graph kinds that the same pattern kinds allow share a slot, so that a pair is written once.
bool compile_slots(const CompiledPattern& pattern, const Plan& plan, BitsetProgram& program) {
  std::vector<uint32_t> kinds;
  kinds.reserve(8);
  for (const Plan::Link& link : plan.links) {
    if (number_in(kinds, link.kind) == kMaxSlots) return false;
  }
  const std::vector<EdgeKind>& graph_kinds = pattern.graph_kinds().edges;
  std::vector<uint64_t> slot_users;
  slot_users.reserve(8);
  const auto slot_of = [&](uint32_t graph_kind) {
    uint64_t users = 0;
    for (size_t number = 0; number < kinds.size(); ++number) {
      if (has_bit(pattern.allowed->edges(kinds[number]), graph_kind))
        users |= uint64_t{1} << number;
    }
    return static_cast<uint8_t>(number_in(slot_users, users));
  };
  program.pair_slots.resize(readable_kinds(graph_kinds.size()));
  for (uint32_t kind = 0; kind < program.pair_slots.size(); ++kind) {
    program.pair_slots[kind] = {slot_of(kind), slot_of(graph_kinds[kind].reverse)};
    if (slot_users.size() > kMaxSlots) return false;
  }

  size_t slot_count = slot_users.size();
  const auto slot_uniting = [&](auto is_part) {
    if (std::ranges::count_if(slot_users, is_part) == 1) {
      return static_cast<uint8_t>(std::ranges::find_if(slot_users, is_part) - slot_users.begin());
    }
    const auto slot = static_cast<uint8_t>(slot_count++);
    for (size_t part = 0; part < slot_users.size(); ++part) {
      if (is_part(slot_users[part])) program.unions.emplace_back(slot, part);
    }
    return slot;
  };
  std::array<uint8_t, kMaxSlots> slots{};
  for (size_t number = 0; number < kinds.size(); ++number) {
    slots[number] = slot_uniting([&](uint64_t users) { return ((users >> number) & 1) != 0; });
  }
  if (pattern.meaning() == Meaning::induced) {
    program.adjacency_slot = slot_uniting([](uint64_t) { return true; });
  }
  program.slot_shift = std::countr_zero(std::bit_ceil(slot_count));
  program.links.reserve(plan.links.size());
  for (const Plan::Link& link : plan.links) {
    program.links.push_back({static_cast<uint8_t>(link.step), slots[number_in(kinds, link.kind)]});
  }
  return slot_count <= kMaxSlots;
}

}  // namespace

std::optional<BitsetProgram> BitsetProgram::compile(const CompiledPattern& pattern,
                                                    const Plan& plan) {
  if (plan.steps.size() > SmallGraph::kMaxVertices) return std::nullopt;
  BitsetProgram program;
  program.steps.resize(plan.steps.size());
  if (!compile_slots(pattern, plan, program)) return std::nullopt;
  compile_domains(pattern, plan, program);
  for (size_t step = 0; step < plan.steps.size(); ++step) {
    const Plan::Step& planned = plan.steps[step];
    program.steps[step].first_link =
        planned.link_count == 0 ? Link{kNoStep, 0} : program.links[planned.first_link];
    program.steps[step].has_more =
        planned.link_count > 1 || planned.above != kNone || pattern.meaning() == Meaning::induced;
    program.steps[step].guarded = planned.guarded;
  }
  return program;
}

}  // namespace graphsieve
