#pragma once

#include <cstdint>
#include <string>

#include "graph/error.h"

namespace graphsieve {

/// A fault that ends the reading of a file. Its message begins with the place.
class FileError : public Error {
 public:
  /// A `line` of 0 is none.
  FileError(const std::string& file, uint64_t line, const std::string& cause)
      : Error(ErrorCode::invalid_argument,
              line == 0 ? file + ": " + cause : fmt::format("{}:{}: {}", file, line, cause)) {}
};

template <typename... Args>
[[noreturn]] void refuse_file(const std::string& file, uint64_t line,
                              fmt::format_string<Args...> format, Args&&... args) {
  throw FileError(file, line, fmt::format(format, std::forward<Args>(args)...));
}

/// Runs `step`. A refusal that has no place yet gets this file, and the line that `line()` gives.
template <typename Line, typename Step>
auto placing_faults(const std::string& file, Line line, Step step) {
  try {
    return step();
  } catch (const FileError&) {
    throw;
  } catch (const Error& error) {
    throw FileError(file, line(), error.what());
  }
}

}  // namespace graphsieve
