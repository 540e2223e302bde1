#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "graph/formats/fields.h"
#include "graph/formats/line_reader.h"

namespace graphsieve {

using Cells = std::span<const std::string_view>;

/// The rows of an edge list or a vertex table. It finds what separates their cells, and passes over
/// comments and empty rows. A row has no empty cell at its end.
class TextTable {
 public:
  struct Row {
    uint64_t line = 0;
    std::vector<std::string> cells;
    /// Empty beyond the last.
    std::string_view at(size_t column) const;
  };

  /// Both must outlive it.
  TextTable(Input& input, const ReadOptions& options);

  /// The first rows, which next() will still give.
  const std::vector<Row>& sample() const { return sample_; }
  /// The first comments above the first row.
  const std::vector<std::string>& comments() const { return comments_; }
  /// The last of them as a row, without its mark.
  Row last_comment();
  char separator() const { return separator_; }

  /// Passes over so many rows of the sample. The user is told of the first `titles`.
  void skip(size_t rows, size_t titles);
  /// False at the end. The cells are valid until the next call.
  bool next(Cells& cells);
  /// The last row has a quote that no line closes.
  bool has_open_quote() const { return splitter_.is_within_quotes(); }
  /// Where the last row began.
  uint64_t line() const { return line_; }
  void warn(uint64_t line, std::string_view message) const { reader_.warn(line, message); }

 private:
  struct Line {
    std::string text;
    uint64_t number;
  };

  void read_ahead();
  void choose_separator();
  Cells split(std::string_view line, char separator);
  bool next_line(std::string_view& line);
  bool is_row(std::string_view line);

  LineReader reader_;
  std::deque<Line> ahead_;
  std::vector<std::string> comments_;
  std::string last_comment_;
  std::vector<Row> sample_;
  char separator_ = FieldSplitter::kBlanks;
  // Some names begin with #, as hashtags do, so a line that begins so is no comment.
  bool has_hash_names_ = false;
  bool has_doubted_comment_ = false;
  bool is_sampling_ = false;
  FieldSplitter splitter_;
  std::vector<std::string_view> cells_;
  std::string text_;
  std::string joined_;
  uint64_t line_ = 0;
  uint64_t last_line_ = 0;
};

/// A cell like `{'weight': 3}`, in which NetworkX writes an edge's attributes.
bool is_dictionary(std::string_view cell);
bool is_number(std::string_view cell);

}  // namespace graphsieve
