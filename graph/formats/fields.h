#pragma once

// Small tools for the fields of a line of text.

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graphsieve {

/// Without blanks, no-break spaces included, at either end.
std::string_view trimmed(std::string_view text);
std::string lowercase(std::string_view text);
/// Only if all of `text` is decimal digits that fit.
std::optional<uint64_t> parse_unsigned(std::string_view text);
/// Whether a trimmed line begins with `#`, `%`, `//` or Markdown's fence of three backticks.
bool is_comment(std::string_view line);
/// Whether the text is `word`, which is in lower case, in any letter case.
bool is_word(std::string_view text, std::string_view word);
bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words);
/// Like "1 edge" or "2 edges".
std::string so_many(uint64_t number, std::string_view noun);

/// Splits lines into fields, which may be in double quotes with `""` for a quote inside.
class FieldSplitter {
 public:
  static constexpr char kBlanks = ' ';

  /// The trimmed fields between `separator`s, or for kBlanks, between runs of spaces and tabs.
  /// They are valid until the next call, and as long as `line` is. Refuses too many.
  const std::vector<std::string_view>& split(std::string_view line, char separator);
  /// The last line ended inside quotes.
  bool is_within_quotes() const { return is_within_quotes_; }

 private:
  std::string_view take_quoted(std::string_view& rest);

  std::vector<std::string_view> fields_;
  std::string unquoted_;
  bool is_within_quotes_ = false;
};

/// The field as FieldSplitter reads it back, quoted if it has to be.
std::string quoted_if_needed(std::string_view field, char separator);

}  // namespace graphsieve
