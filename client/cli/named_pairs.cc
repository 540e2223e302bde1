#include "client/cli/named_pairs.h"

namespace graphsieve {

void NamedPairs::add(uint32_t vertex, std::string_view name, uint32_t image,
                     std::string_view image_name) {
  if (!text_.empty()) text_ += is_json_ ? ',' : ' ';
  add_word(vertex, name);
  text_ += is_json_ ? ':' : '=';
  add_word(image, image_name);
}

void NamedPairs::add_word(uint32_t position, std::string_view name) {
  const std::string digits = name.empty() ? std::to_string(position) : "";
  if (name.empty()) name = digits;
  if (is_json_ || name.find_first_of(" =\"\n") != std::string_view::npos) {
    text_ += json_of(name);
  } else {
    text_ += name;
  }
}

std::string NamedPairs::take() {
  std::string text = is_json_ ? '{' + text_ + '}' : text_;
  text_.clear();
  return text;
}

}  // namespace graphsieve
