#include "client/cli/console.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <mutex>
#include <system_error>

#include "graph/error.h"

namespace graphsieve {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

std::mutex error_stream_mutex;
bool shows_progress = false;

void write_error_stream(std::string_view text, bool is_progress) {
  const std::lock_guard lock(error_stream_mutex);
  const std::string line = std::string(shows_progress ? kEraseLine : "").append(text);
  std::fwrite(line.data(), 1, line.size(), stderr);
  shows_progress = is_progress;
}

}  // namespace

void print(std::string_view results) {
  if (std::fwrite(results.data(), 1, results.size(), stdout) != results.size() ||
      std::fflush(stdout) != 0) {
    // Whoever reads has seen enough, as `head` has.
    if (errno == EPIPE) _exit(0);
    fail(ErrorCode::unavailable, "cannot write the results: {}",
         std::generic_category().message(errno));
  }
}

void print_file(std::string_view text) {
  if (isatty(STDOUT_FILENO) == 0) return print(text);
  std::string safe;
  while (!text.empty()) {
    const size_t length = std::min(text.find_first_of("\n\t"), text.size());
    safe.append(printable(text.substr(0, length))).append(text.substr(length, 1));
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  print(safe);
}

void tell(std::string_view message) { write_error_stream(printable(message) + '\n', false); }

void show_progress(std::string_view line) {
  static const bool is_terminal = isatty(STDERR_FILENO) != 0;
  if (is_terminal) write_error_stream(printable(line), !line.empty());
}

std::string printable(std::string_view text) {
  std::string safe;
  safe.reserve(text.size());
  for (size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    const bool is_wide_control =
        byte == 0xc2 && i + 1 < text.size() && (text[i + 1] & 0xe0) == 0x80;
    if (is_wide_control) byte = text[++i];
    if (is_wide_control || byte < ' ' || byte == 0x7f) {
      safe += fmt::format("\\x{:02x}", byte);
    } else {
      safe += text[i];
    }
  }
  return safe;
}

std::string counted(uint64_t number, std::string_view noun, std::string_view plural) {
  std::string digits = std::to_string(number);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  if (number == 1) return fmt::format("1 {}", noun);
  return plural.empty() ? fmt::format("{} {}s", digits, noun)
                        : fmt::format("{} {}", digits, plural);
}

}  // namespace graphsieve
