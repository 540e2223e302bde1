#include "graph/formats/properties.h"

#include <fmt/format.h>

#include <algorithm>

#include "graph/formats/fields.h"

namespace graphsieve {

void add_property(Attributes& properties, const std::string& key, std::string value) {
  std::string unique = key;
  for (size_t number = 2; std::ranges::count(properties, unique, &Attribute::key) != 0; ++number) {
    unique = fmt::format("{} ({})", key, number);
  }
  properties.push_back({std::move(unique), std::move(value)});
}

const Attribute* find_property(const Attributes& properties, std::string_view key) {
  auto found = std::ranges::find(properties, key, &Attribute::key);
  if (found == properties.end()) {
    found = std::ranges::find(properties, lowercase(key),
                              [](const Attribute& property) { return lowercase(property.key); });
  }
  return found == properties.end() ? nullptr : &*found;
}

std::string text_of(const Value& value) {
  return std::visit([](const auto& held) { return fmt::to_string(held); }, value);
}

}  // namespace graphsieve
