#pragma once

// From the text of a file to values, labels and tags.

#include <optional>
#include <string>
#include <string_view>

#include "graph/tag.h"

namespace graphsieve {

/// An integer or a real, if all of `text` is one. Infinity and NaN are reals.
std::optional<Value> parse_number(std::string_view text);
/// The same for what is known to be a real, though it may be written as a whole number.
std::optional<Value> parse_real(std::string_view text);

/// For text without a declared type: a finite number, true or false, or else the text.
/// Codes such as 007, and integers beyond 64 bits, stay text.
Value guess_value(std::string_view text);

/// Removes the attribute that find_property() finds and returns its value.
std::optional<Value> take_attribute(Attributes& attributes, std::string_view key);

/// Removes the attribute that `choice` makes the label and returns it as text. `choice` is as
/// ReadOptions::vertex_label.
std::optional<std::string> take_label(Attributes& attributes, std::string_view choice);

/// Keys may repeat.
Tag tag_with(const std::optional<std::string>& label, Attributes attributes);
Tag tag_choosing_label(Attributes attributes, std::string_view choice);

/// Refuses a key that is too long, or one attribute too many.
void add_attribute(Attributes& attributes, std::string key, Value value);
void check_key(std::string_view key);

}  // namespace graphsieve
