#include "client/cli/named_pairs.h"

#include <fmt/format.h>

#include <algorithm>

namespace graphsieve {

void NamedPairs::add(uint32_t vertex, std::string_view name, uint32_t image,
                     std::string_view image_name) {
  if (!text_.empty()) text_ += is_json_ ? ',' : ' ';
  add_word(vertex, name);
  text_ += is_json_ ? ':' : '=';
  add_word(image, image_name);
}

void NamedPairs::add_word(uint32_t position, std::string_view name) {
  const fmt::format_int digits(position);
  if (name.empty()) name = {digits.data(), digits.size()};
  const auto needs_quotes = [](char c) { return c == ' ' || c == '=' || c == '"' || c == '\n'; };
  if (is_json_ || std::ranges::any_of(name, needs_quotes)) {
    append_json(name, text_);
  } else {
    text_ += name;
  }
}

std::string_view NamedPairs::take() {
  taken_.assign(is_json_ ? "{" : "").append(text_).append(is_json_ ? "}" : "");
  text_.clear();
  return taken_;
}

}  // namespace graphsieve
