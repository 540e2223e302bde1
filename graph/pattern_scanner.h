#pragma once

// The words of pattern text, for its parser alone.

#include <optional>
#include <string>
#include <string_view>

#include "graph/tag.h"

namespace graphsieve {

/// Reads from left to right, and passes over blanks and comments after all that it takes.
/// Whatever it refuses, it refuses with a PatternTextError.
class PatternScanner {
 public:
  /// Refuses text that is too long or is not UTF-8.
  explicit PatternScanner(std::string_view text);

  size_t offset() const { return offset_; }
  bool is_done() const { return offset_ == text_.size(); }
  bool sees(std::string_view symbol) const { return text_.substr(offset_).starts_with(symbol); }
  /// Takes the symbol if it comes next.
  bool take(std::string_view symbol);
  /// The same for a bare word in any letter case. `keyword` is in lower case.
  bool take_keyword(std::string_view keyword);
  /// Takes a bare or quoted word if one comes next.
  std::optional<std::string> take_word();
  Value take_value();

  [[noreturn]] void refuse_at(size_t offset, std::string_view cause) const;
  /// Refuses what comes next.
  [[noreturn]] void expected(std::string_view what) const;

 private:
  void advance(size_t bytes);
  bool sees_quote() const { return sees("\"") || sees("'") || sees("`"); }
  std::string take_quoted();
  void take_escape(std::string& word);
  Value take_number();

  std::string_view text_;
  size_t offset_ = 0;
};

/// The word that `text` begins with, as far as it needs no quotes. It may be empty.
std::string_view bare_word(std::string_view text);

}  // namespace graphsieve
