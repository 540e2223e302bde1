#pragma once

#include <string>
#include <string_view>

#include "graph/formats/line_reader.h"

namespace graphsieve {

/// Decoded text for formats in which lines mean little, and may be of any length. Every line ends
/// in LF. Blank lines and comments at the top are passed over, as is a Markdown fence around it
/// all.
class TextStream {
 public:
  static constexpr int kEnd = -1;

  /// Both must outlive it.
  TextStream(Input& input, const ReadOptions& options) : lines_(input, options) {}

  int peek() { return !rest_.empty() || refill() ? static_cast<uint8_t>(rest_[0]) : kEnd; }
  int take() {
    const int next = peek();
    if (next != kEnd) rest_.remove_prefix(1);
    return next;
  }
  /// Up to the end of the line at most, and valid until the next call. Empty at the end.
  std::string_view take_some();
  /// Takes the rest of the line, with its end.
  void skip_line();
  /// Whether a blank, a no-break space or a line end comes next.
  bool is_at_space();
  /// Takes all such, and returns peek().
  int skip_space();

  /// Of the text last seen, from 1.
  uint64_t line() const { return lines_.number(); }
  void warn(uint64_t line, std::string_view message) const { lines_.warn(line, message); }

 private:
  bool refill();

  LineReader lines_;
  std::string_view rest_;
  bool owes_line_end_ = false;
  bool is_at_top_ = true;
  bool is_fenced_ = false;
};

}  // namespace graphsieve
