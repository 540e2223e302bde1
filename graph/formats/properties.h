#pragma once

#include <string>
#include <string_view>

#include "graph/tag.h"

namespace graphsieve {

/// Gives a number to each key that an earlier one has taken, so that no value is lost.
void number_repeated_keys(Attributes& properties);

/// By its key, or failing that, by its key in any letter case. Null if there is none.
const Attribute* find_property(const Attributes& properties, std::string_view key);

/// As a person would write it.
std::string text_of(const Value& value);

}  // namespace graphsieve
