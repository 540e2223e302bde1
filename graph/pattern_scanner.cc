#include "graph/pattern_scanner.h"

#include <utf8.h>

#include <algorithm>
#include <charconv>

#include "graph/pattern_text.h"

namespace graphsieve {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00a0";
constexpr std::string_view kByteOrderMark = "\ufeff";
// The first byte of typographic quotes, dashes, spaces and arrows.
constexpr char kPunctuationLead = '\xe2';

bool is_digit(char c) { return c >= '0' && c <= '9'; }
char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
bool starts_character(char byte) { return (byte & 0xc0) != 0x80; }

bool starts_word(std::string_view text) {
  if (text.empty() || text[0] == kPunctuationLead || text.starts_with(kNoBreakSpace)) return false;
  const char c = lower(text[0]);
  return (c >= 'a' && c <= 'z') || is_digit(c) || c == '_' || (c & 0x80) != 0;
}

}  // namespace

std::string_view bare_word(std::string_view text) {
  size_t end = 0;
  while (end < text.size()) {
    const bool joins = end != 0 && (text[end] == '-' || text[end] == '.');
    if (!starts_word(text.substr(joins ? end + 1 : end))) break;
    ++end;
  }
  return text.substr(0, end);
}

PatternScanner::PatternScanner(std::string_view text) : text_(text) {
  if (text.size() > kLongestPatternText) {
    refuse_at(0, fmt::format("the pattern is longer than {} bytes; give it as a graph file",
                             kLongestPatternText));
  }
  if (const auto* bad = utf8::find_invalid(text.begin(), text.end()); bad != text.end()) {
    refuse_at(bad - text.begin(), "the pattern is not UTF-8 text");
  }
  advance(sees(kByteOrderMark) ? kByteOrderMark.size() : 0);
}

void PatternScanner::advance(size_t bytes) {
  offset_ += bytes;
  while (true) {
    offset_ = std::min(text_.find_first_not_of(" \t\r\n", offset_), text_.size());
    if (sees(kNoBreakSpace)) {
      offset_ += kNoBreakSpace.size();
    } else if (sees("//")) {
      offset_ = std::min(text_.find_first_of("\r\n", offset_), text_.size());
    } else {
      return;
    }
  }
}

bool PatternScanner::take(std::string_view symbol) {
  if (!sees(symbol)) return false;
  advance(symbol.size());
  return true;
}

bool PatternScanner::take_keyword(std::string_view keyword) {
  if (!std::ranges::equal(bare_word(text_.substr(offset_)), keyword, {}, lower)) return false;
  advance(keyword.size());
  return true;
}

std::optional<std::string> PatternScanner::take_word() {
  if (sees_quote()) return take_quoted();
  const std::string_view word = bare_word(text_.substr(offset_));
  if (word.empty()) return std::nullopt;
  advance(word.size());
  return std::string(word);
}

std::string PatternScanner::take_quoted() {
  const size_t start = offset_;
  const char quote = text_[offset_++];
  std::string word;
  while (!is_done()) {
    const char c = text_[offset_++];
    if (c == '\\' && quote != '`' && !is_done()) {
      take_escape(word);
    } else if (c != quote) {
      word += c;
    } else if (!is_done() && text_[offset_] == quote) {
      word += text_[offset_++];
    } else {
      advance(0);
      return word;
    }
  }
  refuse_at(start, "this quote is never closed");
}

void PatternScanner::take_escape(std::string& word) {
  constexpr std::string_view kWritten = "\\\"'nrt";
  constexpr std::string_view kMeant = "\\\"'\n\r\t";
  const size_t start = offset_ - 1;
  const char letter = text_[offset_++];
  if (const size_t known = kWritten.find(letter); known != std::string_view::npos) {
    word += kMeant[known];
    return;
  }
  const std::string_view digits = text_.substr(offset_, 4);
  uint32_t code = 0;
  const char* end = std::from_chars(digits.begin(), digits.end(), code, 16).ptr;
  if (letter != 'u' || end - digits.begin() != 4 || (code >= 0xd800 && code < 0xe000)) {
    refuse_at(start, R"(unknown escape; there are \\, \", \', \n, \r, \t and \uXXXX)");
  }
  utf8::append(code, std::back_inserter(word));
  offset_ += digits.size();
}

Value PatternScanner::take_value() {
  if (sees_quote()) return take_quoted();
  if (take_keyword("true")) return true;
  if (take_keyword("false")) return false;
  return take_number();
}

Value PatternScanner::take_number() {
  const std::string_view rest = text_.substr(offset_);
  const size_t sign = sees("-") || sees("+") ? 1 : 0;
  const char* first = rest.begin() + (sees("+") ? 1 : 0);
  double real = 0;
  const auto [end, fault] = std::from_chars(first, rest.end(), real);
  const size_t length = end - rest.begin();
  if (fault == std::errc::invalid_argument || !(is_digit(rest[sign]) || rest[sign] == '.') ||
      starts_word(rest.substr(length))) {
    expected("a number, true, false or text in quotes");
  }
  int64_t integer = 0;
  const auto whole = std::from_chars(first, end, integer);
  const bool is_whole = whole.ptr == end;
  if ((is_whole ? whole.ec : fault) != std::errc())
    refuse_at(offset_, "the number is out of range");
  advance(length);
  return is_whole ? Value(integer) : Value(real);
}

void PatternScanner::refuse_at(size_t offset, std::string_view cause) const {
  const std::string_view before = text_.substr(0, offset);
  const auto column =
      1 + std::ranges::count_if(before.substr(before.rfind('\n') + 1), starts_character);
  const std::string line = text_.find('\n') == std::string_view::npos
                               ? ""
                               : fmt::format("line {}, ", 1 + std::ranges::count(before, '\n'));
  throw PatternTextError(fmt::format("{}column {}: {}", line, column, cause), offset);
}

void PatternScanner::expected(std::string_view what) const {
  if (is_done()) refuse_at(offset_, fmt::format("expected {}, but the pattern ends", what));
  const std::string_view rest = text_.substr(offset_);
  const size_t character =
      std::find_if(rest.begin() + 1, rest.end(), starts_character) - rest.begin();
  const std::string_view found = rest.substr(0, std::max(character, bare_word(rest).size()));
  refuse_at(offset_, fmt::format("expected {}, but found {}{}", what,
                                 found == "\"" ? "a quote" : '"' + shortened(found) + '"',
                                 rest[0] == kPunctuationLead
                                     ? "; quotes, dashes and arrows must be plain ASCII"
                                     : ""));
}

}  // namespace graphsieve
