#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/formats/text_table.h"

namespace graphsieve {

/// In lower case, with letters and digits alone: `:START_ID` gives `startid`.
std::string plain_name(std::string_view name);

/// The column that the user calls `wanted`: by its name in `header`, or by its number from 1.
std::optional<size_t> column_called(const std::string& wanted,
                                    const std::vector<std::string>& header);

/// Makes a tag from the cells of a row that name no vertex.
class TagColumns {
 public:
  /// `others` are the columns that play no part. `choice` is as ReadOptions::vertex_label. Without
  /// a header, the first column that does play a part is the label, or if it has fractions, the
  /// weight. `rows` are the sample's rows of data.
  TagColumns(const std::vector<std::string>& header, const std::vector<size_t>& others,
             std::span<const TextTable::Row> rows, const std::string& choice, char separator);

  /// Refuses a row with more cells than the table has columns.
  Tag tag_of(Cells cells, uint64_t line);
  /// Tells the user of each column that has text among its numbers, or numbers that may be misread.
  void warn_of_doubts(const TextTable& table) const;

 private:
  struct Cell {
    std::string text;
    uint64_t line = 0;
  };
  struct Column {
    std::string name;
    bool is_used = true;
    uint64_t numbers = 0;
    uint64_t texts = 0;
    Cell first_text;
    Cell first_with_point;
    bool has_decimal_point = false;
  };

  void choose_label(const std::vector<std::string>& header, std::span<const TextTable::Row> rows);
  Value value_of(std::string_view cell, Column& column, uint64_t line) const;

  std::vector<Column> columns_;
  std::optional<size_t> label_;
  std::string choice_;
  char separator_;
};

}  // namespace graphsieve
