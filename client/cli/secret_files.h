#pragma once

// Reads tokens, certificates and keys. No error quotes what a file holds.

#include <string>
#include <string_view>
#include <vector>

namespace graphsieve {

/// The whole file, which `flag` named. No path gives no text, and an empty file is refused.
std::string read_secret(std::string_view flag, const std::string& path);

/// One token a line, and at least one, unless there is no path. Blank lines and those that begin
/// with # are passed over.
std::vector<std::string> read_tokens(std::string_view flag, const std::string& path);

}  // namespace graphsieve
