#pragma once

// What the formats of research benchmarks share, whose lines are a few words each.

#include <span>
#include <string_view>
#include <vector>

#include "graph/formats/fields.h"
#include "graph/formats/format.h"
#include "graph/formats/line_reader.h"

namespace graphsieve {

using Words = std::vector<std::string_view>;

/// The words between blanks, commas and semicolons, up to a comment. Double quotes keep one word
/// together. From word `label_at` on, a lone `#` or `%` at the end is a label and not a comment.
void split_words(std::string_view line, Words& words, size_t label_at = SIZE_MAX);
Words list_words(std::string_view line);

/// The word as a number below kNone. Refuses anything else.
uint32_t list_number(std::string_view word);

/// For a line above the data of a format that begins with a number.
bool is_title(const Words& words);

/// The words of the sample's lines, from the first that is no title.
std::vector<Words> words_below_titles(const FileSample& sample);

/// The number of the first vertex, where a file's edges call `vertices` vertices by numbers from
/// `usual`, which is 0 or 1. It is the other only if they use a number that fits no other way.
uint32_t first_number_in(std::span<const Edge> edges, uint32_t vertices, uint32_t usual);

/// Lines as words.
class WordLines {
 public:
  /// Both must outlive it.
  WordLines(Input& input, const ReadOptions& options) : lines_(input, options) {}

  /// Goes to the next line that has words. False at the end.
  bool next(size_t label_at = SIZE_MAX);
  /// The same, but passes over a few titles and tells the user.
  bool next_below_titles();
  const Words& words() const { return words_; }
  LineReader& lines() { return lines_; }
  /// Of the last line. It is a reference that follows the reading.
  const uint64_t& line() const { return line_; }

 private:
  LineReader lines_;
  Words words_;
  uint64_t line_ = 0;
};

}  // namespace graphsieve
