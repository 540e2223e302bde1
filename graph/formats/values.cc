#include "graph/formats/values.h"

#include <charconv>
#include <cmath>

#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/limits.h"
#include "graph/formats/properties.h"
#include "graph/formats/reader.h"

namespace graphsieve {
namespace {

std::string_view without_plus(std::string_view text) {
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

template <typename Number>
std::optional<Value> parse_as(std::string_view text) {
  if (text.empty()) return std::nullopt;
  Number number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace

std::optional<Value> parse_number(std::string_view text) {
  text = without_plus(text);
  const bool is_whole = text.find_first_not_of("-0123456789") == std::string_view::npos;
  return is_whole ? parse_as<int64_t>(text) : parse_as<double>(text);
}

std::optional<Value> parse_real(std::string_view text) {
  return parse_as<double>(without_plus(text));
}

Value guess_value(std::string_view text) {
  if (is_one_of(text, {"true", "false"})) return is_word(text, "true");
  const bool is_code = text.size() > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9';
  if (const auto number = is_code ? std::nullopt : parse_number(text)) {
    const auto* real = std::get_if<double>(&*number);
    if (real == nullptr || std::isfinite(*real)) return *number;
  }
  return std::string(text);
}

std::optional<Value> take_attribute(Attributes& attributes, std::string_view key) {
  const Attribute* found = find_property(attributes, key);
  if (found == nullptr) return std::nullopt;
  const auto place = attributes.begin() + (found - attributes.data());
  std::optional<Value> value = std::move(place->value);
  attributes.erase(place);
  return value;
}

std::optional<std::string> take_label(Attributes& attributes, std::string_view choice) {
  if (choice == kNoLabel || attributes.empty()) return std::nullopt;
  std::optional<Value> label = take_attribute(attributes, choice.empty() ? "label" : choice);
  // As Gephi and TinkerPop call it.
  for (const std::string_view other : {"edge label", "labelv", "labele"}) {
    if (!label && choice.empty()) label = take_attribute(attributes, other);
  }
  return label ? std::optional(text_of(*label)) : std::nullopt;
}

Tag tag_with(const std::optional<std::string>& label, Attributes attributes) {
  number_repeated_keys(attributes);
  return Tag(label, std::move(attributes));
}

Tag tag_choosing_label(Attributes attributes, std::string_view choice) {
  const std::optional<std::string> label = take_label(attributes, choice);
  return tag_with(label, std::move(attributes));
}

void check_key(std::string_view key) {
  if (key.size() <= kLongestKey) return;
  refuse("the key \"{}\" is longer than {} bytes", shortened(key), kLongestKey);
}

void add_attribute(Attributes& attributes, std::string key, Value value) {
  check_key(key);
  if (attributes.size() == kMostFields) {
    refuse("one vertex, edge or graph has more than {} attributes", kMostFields);
  }
  attributes.push_back({std::move(key), std::move(value)});
}

}  // namespace graphsieve
