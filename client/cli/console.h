#pragma once

// Results go to standard output; progress and messages go to standard error.

#include <cstdint>
#include <string>
#include <string_view>

#include "graph/printable.h"

namespace graphsieve {

/// Call first. From then on Ctrl-C tidies the terminal as it ends the process, and with it the
/// connection and whatever a server was doing for it.
void handle_signals();

/// Writes results and flushes them. Throws Error if they cannot be written. If their reader has
/// seen enough, as `head` has, the process ends quietly.
void print(std::string_view results);

/// Ends the process as print() would if the reader has gone, without writing.
void look_for_reader();

/// For a command with more to do than print: from now on, results that nobody reads are dropped.
void outlive_reader();
bool has_lost_reader();

/// As print(), for the text of a file: exact bytes, except that a terminal gets printable lines.
void print_file(std::string_view text);

/// Each writes one line of message. Safe to call from many threads.
void tell(std::string_view message);
void tell_error(std::string_view message);
void tell_hint(std::string_view subject, std::string_view hint);

/// Shows the line of `text` that has the byte at `offset`, with a mark under that.
void point_at(std::string_view text, size_t offset);

/// Shows a line that the next one replaces, only if standard error is a terminal. Empty removes it.
void show_progress(std::string_view line);

/// Like "10,000".
std::string grouped(uint64_t number);

/// Like "1 graph" or "10,000 graphs". The plural is `noun` with an s unless it is given.
std::string counted(uint64_t number, std::string_view noun, std::string_view plural = {});

}  // namespace graphsieve
