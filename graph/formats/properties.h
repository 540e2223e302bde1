#pragma once

#include <string>
#include <string_view>

#include "graph/tag.h"

namespace graphsieve {

/// Adds a column or field. A key that is taken gets a number, so that neither value is lost.
void add_property(Attributes& properties, const std::string& key, std::string value);

/// By its key, or failing that, by its key in any letter case. Null if there is none.
const Attribute* find_property(const Attributes& properties, std::string_view key);

/// As a person would write it.
std::string text_of(const Value& value);

}  // namespace graphsieve
