#include "client/cli/terminal.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <utf8.h>

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <cwchar>

#include "graph/formats/fields.h"

namespace graphsieve {
namespace {

constexpr size_t kUsualWidth = 80;

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

Terminal terminal_at(int descriptor) {
  if (isatty(descriptor) == 0) return {};
  Terminal terminal{true, variable("TERM") != "dumb"};
  terminal.has_colour = terminal.is_smart && variable("NO_COLOR").empty();
  winsize size{};
  ioctl(descriptor, TIOCGWINSZ, &size);
  terminal.width = size.ws_col != 0 ? size.ws_col : parse_unsigned(variable("COLUMNS")).value_or(0);
  if (terminal.width == 0) terminal.width = kUsualWidth;
  return terminal;
}

// Moves past one character, and returns its columns: none for an accent, two for an ideograph.
size_t take_character(const char*& next) {
  const uint32_t code = utf8::unchecked::next(next);
  if (code < 0x80) return 1;
  static const auto kUnicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  auto* const before = uselocale(kUnicode);
  const int width = wcwidth(static_cast<wchar_t>(code));
  uselocale(before);
  return width < 0 ? 1 : width;
}

}  // namespace

Terminal Terminal::of_results() { return terminal_at(STDOUT_FILENO); }
Terminal Terminal::of_messages() { return terminal_at(STDERR_FILENO); }

std::string Terminal::styled(std::string_view text, std::string_view style) const {
  return has_colour ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
}

size_t width_of(std::string_view text) {
  size_t width = 0;
  for (const char* next = text.begin(); next < text.end();) width += take_character(next);
  return width;
}

std::string fitted(std::string_view text, size_t width) {
  if (width_of(text) <= width) return std::string(text);
  const char* end = text.begin();
  size_t taken = 0;
  for (const char* next = end; (taken += take_character(next)) < width;) end = next;
  return std::string(text.begin(), end) + "…";
}

std::string wrapped(std::string_view text, size_t width) {
  std::string lines(text);
  for (size_t start = 0; lines.size() - start > width;) {
    size_t space = lines.rfind(' ', start + width);
    if (space == std::string::npos || space < start) space = lines.find(' ', start);
    if (space == std::string::npos) break;
    lines[space] = '\n';
    start = space + 1;
  }
  return lines;
}

}  // namespace graphsieve
