#include "graph/printable.h"

#include <fmt/core.h>
#include <utf8.h>

#include <algorithm>

namespace graphsieve {
namespace {

bool is_control(uint32_t code) { return code < ' ' || (code >= 0x7f && code < 0xa0); }

// Line and paragraph separators, overrides of direction, and the two that are no characters.
bool is_disruptive(uint32_t code) {
  return (code >= 0x2028 && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069) ||
         code == 0xfffe || code == 0xffff;
}

}  // namespace

std::string printable(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) {
    return std::string(text);
  }
  std::string safe;
  for (const char* next = text.begin(); next != text.end();) {
    for (const char* bad = utf8::find_invalid(next, text.end()); next != bad;) {
      const char* start = next;
      const uint32_t code = utf8::unchecked::next(next);
      safe += is_control(code)      ? fmt::format("\\x{:02x}", code)
              : is_disruptive(code) ? fmt::format("\\u{:04x}", code)
                                    : std::string(start, next);
    }
    if (next != text.end()) safe += fmt::format("\\x{:02x}", static_cast<uint8_t>(*next++));
  }
  return safe;
}

}  // namespace graphsieve
