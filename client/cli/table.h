#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "client/cli/terminal.h"

namespace graphsieve {

/// Lines up cells under their headings. On a terminal it cuts text, but never a number, to fit; if
/// that is not enough, each row becomes a list of its cells. Elsewhere it cuts nothing.
class Table {
 public:
  explicit Table(const std::vector<std::string>& headings);

  /// Cells come row after row. `cell` is printable.
  void add(std::string_view cell, bool may_be_cut);
  /// The lines of the rows since the last call.
  std::string take_lines();
  bool has_cut() const { return has_cut_; }

 private:
  struct Column {
    std::string heading;
    /// Of its widest cell so far, and what it cannot be cut below.
    size_t width = 0;
    size_t least_width = 0;
  };

  /// Empty if the columns cannot fit.
  std::vector<size_t> fitting_widths() const;
  void add_line(const std::string* cells, const std::vector<size_t>& widths, std::string& lines);
  void add_list(const std::string* cells, std::string& lines) const;

  Terminal terminal_ = Terminal::of_results();
  std::vector<Column> columns_;
  std::vector<std::string> cells_;
  bool has_printed_headings_ = false;
  bool has_cut_ = false;
};

}  // namespace graphsieve
