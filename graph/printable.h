#pragma once

#include <string>
#include <string_view>

namespace graphsieve {

/// The text with its control characters, the marks that reorder text, and any bytes that are not
/// UTF-8 spelled out. It cannot steer a terminal, and XML allows all that is in it.
std::string printable(std::string_view text);

}  // namespace graphsieve
