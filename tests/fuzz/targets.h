#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

namespace graphsieve::testing {

/// Gives any bytes to one parser, and returns whether it made something of them. A parser may
/// refuse them with an Error. Whatever else goes wrong is thrown.
using FuzzTarget = std::function<bool(std::string_view bytes)>;

/// Each has the name of its folder in seeds/.
const std::map<std::string, FuzzTarget>& fuzz_targets();

}  // namespace graphsieve::testing
