#include "graph/formats/fields.h"

#include <algorithm>
#include <charconv>

#include "graph/error.h"
#include "graph/formats/limits.h"

namespace graphsieve {
namespace {

constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

bool is_blank(char c) { return c == ' ' || c == '\t'; }

// The length of the blank that `text` begins with, or 0.
size_t blank_at(std::string_view text) {
  if (text.empty()) return 0;
  return is_blank(text[0]) ? 1 : text.starts_with(kNoBreakSpace) ? kNoBreakSpace.size() : 0;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (const size_t blank = blank_at(text)) text.remove_prefix(blank);
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

std::optional<uint64_t> parse_unsigned(std::string_view text) {
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

bool is_comment(std::string_view line) {
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("//") ||
         line.starts_with("```");
}

bool is_word(std::string_view text, std::string_view word) {
  return std::ranges::equal(text, word, [](char c, char lower) {
    return (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) == lower;
  });
}

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is_word(text, word); });
}

std::string so_many(uint64_t number, std::string_view noun) {
  return fmt::format("{} {}{}", number, noun, number == 1 ? "" : "s");
}

std::string_view FieldSplitter::take_quoted(std::string_view& rest) {
  const size_t start = unquoted_.size();
  rest.remove_prefix(1);
  is_within_quotes_ = true;
  while (is_within_quotes_ && !rest.empty()) {
    const bool is_doubled = rest.starts_with("\"\"");
    is_within_quotes_ = is_doubled || rest[0] != '"';
    if (is_within_quotes_) unquoted_ += rest[0];
    rest.remove_prefix(is_doubled ? 2 : 1);
  }
  return std::string_view(unquoted_).substr(start);
}

const std::vector<std::string_view>& FieldSplitter::split(std::string_view line, char separator) {
  fields_.clear();
  unquoted_.clear();
  // Fields point into it, so it must not move.
  if (unquoted_.capacity() < line.size()) unquoted_.reserve(line.size());
  is_within_quotes_ = false;
  const bool by_blanks = separator == kBlanks;
  for (std::string_view rest = line;;) {
    while (blank_at(rest) != 0 && (by_blanks || rest[0] != separator)) {
      rest.remove_prefix(blank_at(rest));
    }
    if (by_blanks && rest.empty()) break;
    const bool is_quoted = rest.starts_with('"');
    const size_t quoted_length = is_quoted ? take_quoted(rest).size() : 0;
    size_t length = 0;
    while (length < rest.size() &&
           (by_blanks ? blank_at(rest.substr(length)) == 0 : rest[length] != separator)) {
      ++length;
    }
    std::string_view field = rest.substr(0, length);
    if (!by_blanks) field = trimmed(field);
    if (is_quoted) {
      // Whatever follows the closing quote belongs to the field too.
      unquoted_ += field;
      field = std::string_view(unquoted_).substr(unquoted_.size() - quoted_length - field.size());
    }
    if (fields_.size() == kMostFields) refuse("a line has more than {} fields", kMostFields);
    fields_.push_back(field);
    if (length == rest.size()) break;
    rest.remove_prefix(by_blanks ? length : length + 1);
  }
  return fields_;
}

std::string quoted_if_needed(std::string_view field, char separator) {
  const bool by_blanks = separator == FieldSplitter::kBlanks;
  const bool is_plain =
      trimmed(field) == field &&
      std::ranges::none_of(field,
                           [&](char c) {
                             return c == separator || c == '"' || c == '\n' || c == '\r' ||
                                    (by_blanks && c == '\t');
                           }) &&
      !(by_blanks && (field.empty() || field.find(kNoBreakSpace) != std::string_view::npos));
  if (is_plain) return std::string(field);
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace graphsieve
