#pragma once

// Results go to standard output; progress and messages go to standard error.

#include <cstdint>
#include <string>
#include <string_view>

namespace graphsieve {

/// Writes results and flushes them. Throws Error if they cannot be written.
void print(std::string_view results);

/// As print(), for the text of a file: exact bytes, except that a terminal gets printable lines.
void print_file(std::string_view text);

/// Writes one line of message. Safe to call from many threads.
void tell(std::string_view message);

/// Shows a line that the next one replaces, only if standard error is a terminal. Empty removes it.
void show_progress(std::string_view line);

/// The text with its control characters spelled out, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// Like "1 graph" or "10,000 graphs". The plural is `noun` with an s unless it is given.
std::string counted(uint64_t number, std::string_view noun, std::string_view plural = {});

}  // namespace graphsieve
