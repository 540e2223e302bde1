#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "client/cli/rows.h"

namespace graphsieve {

/// Spells out a mapping by names: as `a=Alice b="Bob Lee"`, or for JSON Lines as an object.
class NamedPairs {
 public:
  explicit NamedPairs(Output output) : is_json_(output == Output::jsonl) {}

  /// A vertex whose name is empty goes by its position.
  void add(uint32_t vertex, std::string_view name, uint32_t image, std::string_view image_name);
  /// The text, valid until the next take(). Starts afresh.
  std::string_view take();

 private:
  void add_word(uint32_t position, std::string_view name);

  bool is_json_;
  std::string text_;
  std::string taken_;
};

/// Empty if there are no `names`.
template <typename Names>
std::string_view name_at(const Names& names, uint32_t position) {
  return position < static_cast<size_t>(names.size()) ? names.begin()[position]
                                                      : std::string_view();
}

}  // namespace graphsieve
