#include "graph/formats/properties.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "graph/formats/fields.h"

namespace graphsieve {

void number_repeated_keys(Attributes& properties) {
  constexpr size_t kFewKeys = 12;
  const auto is_repeated = [&](const Attribute& property) {
    return std::ranges::count(properties, property.key, &Attribute::key) > 1;
  };
  if (properties.size() <= kFewKeys && std::ranges::none_of(properties, is_repeated)) return;
  std::unordered_map<std::string, size_t> uses;
  for (Attribute& property : properties) {
    const std::string key = property.key;
    while (!uses.try_emplace(property.key, 1).second) {
      property.key = fmt::format("{} ({})", key, ++uses[key]);
    }
  }
}

const Attribute* find_property(const Attributes& properties, std::string_view key) {
  auto found = std::ranges::find(properties, key, &Attribute::key);
  if (found == properties.end()) {
    const std::string lower = lowercase(key);
    found = std::ranges::find_if(
        properties, [&](const Attribute& property) { return is_word(property.key, lower); });
  }
  return found == properties.end() ? nullptr : &*found;
}

std::string text_of(const Value& value) {
  return std::visit([](const auto& held) { return fmt::to_string(held); }, value);
}

}  // namespace graphsieve
