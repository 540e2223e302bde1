#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "graph/formats/encoding.h"
#include "graph/formats/reader.h"

namespace graphsieve {

/// The one place where text is decoded. It gives UTF-8 lines without their ends, from UTF-8, UTF-16
/// or UTF-32, with or without a byte-order mark, and from any mix of LF, CRLF and CR. Unless the
/// options name an encoding, a byte that is not UTF-8 is read as Windows-1252, with a warning.
class LineReader {
 public:
  /// Both must outlive it.
  LineReader(Input& input, const ReadOptions& options);

  /// False at the end. `line` is valid until the next call.
  bool next(std::string_view& line);
  /// The same, but a line of more than `most` bytes comes in pieces.
  bool next_piece(std::string_view& line, size_t most);
  /// More of the last line is to come.
  bool is_cut() const { return is_cut_; }
  /// Makes next() give the same line once more.
  void put_back() { is_put_back_ = true; }
  /// Of the last line given, from 1.
  uint64_t number() const { return number_; }
  /// Tells the user something about a line of this file.
  void warn(uint64_t line, std::string_view message) const;
  /// Tells the user that the last line, which comes before the data, is passed over.
  void warn_of_title() const;

 private:
  bool refill();
  size_t measure_line(size_t most);
  void repair_line();

  Input& input_;
  const ReadOptions& options_;
  std::string encoding_;
  std::optional<Transcoder> transcoder_;
  bool is_undecodable_ = false;
  bool has_guessed_ = false;

  std::string text_;
  size_t next_ = 0;
  bool follows_carriage_return_ = false;
  std::string_view line_;
  std::string repaired_;
  uint64_t number_ = 0;
  bool is_put_back_ = false;
  bool is_cut_ = false;
};

}  // namespace graphsieve
