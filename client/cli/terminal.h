#pragma once

#include <string>
#include <string_view>

namespace graphsieve {

/// What is at the other end of standard output or standard error.
struct Terminal {
  bool is_terminal = false;
  /// It understands escape sequences.
  bool is_smart = false;
  /// Also, NO_COLOR is not set.
  bool has_colour = false;
  /// In columns; 0 unless it is a terminal.
  size_t width = 0;

  static Terminal of_results();
  static Terminal of_messages();

  /// Each returns the text as it is if there is no colour.
  std::string bold(std::string_view text) const { return styled(text, "1"); }
  std::string red(std::string_view text) const { return styled(text, "1;31"); }
  std::string yellow(std::string_view text) const { return styled(text, "33"); }

 private:
  std::string styled(std::string_view text, std::string_view style) const;
};

/// The columns that printable text takes on a terminal.
size_t width_of(std::string_view text);

/// Printable text, cut if need be to `width` columns with an ellipsis.
std::string fitted(std::string_view text, size_t width);

/// The text with line feeds in place of some spaces, so that its lines fit where its words do.
std::string wrapped(std::string_view text, size_t width);

}  // namespace graphsieve
