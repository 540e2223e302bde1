#include "graph/formats/vertex_names.h"

#include <algorithm>
#include <utility>

#include "graph/graph.h"

namespace graphsieve {
namespace {

constexpr size_t kMostDigits = 7;
constexpr uint32_t kPageEntries = 1024;

// kNone unless the name is a short integer in its one plain spelling.
uint32_t small_integer(std::string_view name) {
  if (name.empty() || name.size() > kMostDigits || (name[0] == '0' && name.size() > 1))
    return kNone;
  uint32_t integer = 0;
  for (const char digit : name) {
    if (digit < '0' || digit > '9') return kNone;
    integer = 10 * integer + (digit - '0');
  }
  return integer;
}

}  // namespace

uint32_t VertexNames::number_of(std::string_view name) {
  const uint32_t integer = small_integer(name);
  uint32_t& number = integer != kNone ? entry_of_integer(integer) : entry_of_text(name);
  if (number == kNone) {
    number = size();
    names_.emplace_back(name);
  }
  return number;
}

uint32_t& VertexNames::entry_of_integer(uint32_t integer) {
  if (integer / kPageEntries >= pages_.size()) pages_.resize(integer / kPageEntries + 1);
  std::vector<uint32_t>& page = pages_[integer / kPageEntries];
  if (page.empty()) page.assign(kPageEntries, kNone);
  return page[integer % kPageEntries];
}

uint32_t& VertexNames::entry_of_text(std::string_view name) {
  if (2 * used_slots_ >= slots_.size()) grow();
  const auto hash = static_cast<uint32_t>(std::hash<std::string_view>()(name));
  for (size_t at = hash;; ++at) {
    Slot& slot = slots_[at & (slots_.size() - 1)];
    if (slot.number == kNone) {
      slot.hash = hash;
      ++used_slots_;
      return slot.number;
    }
    if (slot.hash == hash && names_[slot.number] == name) return slot.number;
  }
}

void VertexNames::grow() {
  const size_t size = std::max<size_t>(64, 2 * slots_.size());
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(size, {0, kNone}))) {
    if (slot.number == kNone) continue;
    size_t at = slot.hash;
    while (slots_[at & (size - 1)].number != kNone) ++at;
    slots_[at & (size - 1)] = slot;
  }
}

bool tell_vertices_apart(const std::vector<std::string>& names) {
  std::vector<std::string_view> sorted(names.begin(), names.end());
  std::ranges::sort(sorted);
  return !sorted.empty() && !sorted[0].empty() &&
         std::ranges::adjacent_find(sorted) == sorted.end();
}

void drop_positional_names(std::vector<std::string>& names) {
  for (size_t position = 0; position < names.size(); ++position) {
    if (names[position] != std::to_string(position)) return;
  }
  names = std::vector<std::string>();
}

}  // namespace graphsieve
