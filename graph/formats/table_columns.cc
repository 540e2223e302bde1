#include "graph/formats/table_columns.h"

#include <algorithm>
#include <map>

#include "graph/error.h"
#include "graph/formats/values.h"

namespace graphsieve {
namespace {

constexpr size_t kNowhere = std::string_view::npos;

// Takes a key or a value of a Python dictionary, up to the colon or comma that follows it.
std::string_view take_item(std::string_view& rest) {
  size_t end = 0;
  char quote = 0;
  for (int depth = 0; end < rest.size(); ++end) {
    const char c = rest[end];
    if (quote != 0) {
      if (c == '\\') ++end;
      if (c == quote) quote = 0;
    } else if (c == '\'' || c == '"') {
      quote = c;
    } else if (c == '(' || c == '[' || c == '{') {
      ++depth;
    } else if (c == ')' || c == ']' || c == '}') {
      --depth;
    } else if (depth == 0 && (c == ',' || c == ':')) {
      break;
    }
  }
  if (quote != 0) refuse("a quote is not closed");
  const std::string_view item = trimmed(rest.substr(0, end));
  rest.remove_prefix(std::min(rest.size(), end + 1));
  return item;
}

std::optional<std::string> python_string(std::string_view item) {
  if (item.size() < 2 || (item[0] != '\'' && item[0] != '"') || item.back() != item[0]) {
    return std::nullopt;
  }
  std::string text;
  for (size_t i = 1; i + 1 < item.size(); ++i) {
    const size_t escape =
        item[i] == '\\' ? std::string_view("\\'\"ntr").find(item[i + 1]) : kNowhere;
    text += escape == kNowhere ? item[i] : "\\'\"\n\t\r"[escape];
    if (escape != kNowhere) ++i;
  }
  return text;
}

void add_dictionary(std::string_view cell, Attributes& attributes) {
  for (std::string_view rest = cell.substr(1, cell.size() - 2); !trimmed(rest).empty();) {
    const std::string_view key = take_item(rest);
    std::string_view value = take_item(rest);
    if (value == "None") continue;
    // NumPy prints its numbers like np.float64(0.5).
    if (value.starts_with("np.") && value.ends_with(')') && value.find('(') != kNowhere) {
      value = value.substr(0, value.size() - 1).substr(value.find('(') + 1);
    }
    const auto text = python_string(value);
    add_attribute(attributes, python_string(key).value_or(std::string(key)),
                  text ? Value(*text) : guess_value(value));
  }
}

// Where commas do not separate cells, 1,5 is a fraction. 1,500 may be that or a thousand and more.
std::optional<Value> with_decimal_comma(std::string_view cell, char separator) {
  const size_t comma = cell.find(',');
  if (separator != ';' || comma == kNowhere || cell.size() - comma == 4) return std::nullopt;
  std::string pointed(cell);
  pointed[comma] = '.';
  return parse_number(pointed);
}

// As 12.500 is, and 0.125 and 1234.567 are not.
bool may_have_thousands_point(std::string_view cell) {
  if (cell.starts_with('-')) cell.remove_prefix(1);
  const size_t point = cell.find('.');
  return point >= 1 && point <= 3 && cell.size() == point + 4 && cell[0] != '0';
}

bool is_fraction(std::string_view cell) {
  return cell.find_first_of(".,") != kNowhere && cell.find_first_of("0123456789") != kNowhere &&
         cell.find_first_not_of("0123456789.,eE+-") == kNowhere;
}

}  // namespace

std::string plain_name(std::string_view name) {
  std::string plain = lowercase(name);
  std::erase_if(plain, [](char c) { return (c & 0x80) == 0 && std::isalnum(c) == 0; });
  return plain;
}

std::optional<size_t> column_called(const std::string& wanted,
                                    const std::vector<std::string>& header) {
  auto found = std::ranges::find(header, wanted);
  if (found == header.end()) found = std::ranges::find(header, lowercase(wanted), lowercase);
  if (found != header.end()) return found - header.begin();
  const auto number = parse_unsigned(wanted);
  return number && *number != 0 ? std::optional<size_t>(*number - 1) : std::nullopt;
}

TagColumns::TagColumns(const std::vector<std::string>& header, const std::vector<size_t>& others,
                       std::span<const TextTable::Row> rows, const std::string& choice,
                       char separator)
    : choice_(choice), separator_(separator) {
  // Rows may leave out the label. Any other surplus is likelier a name with a separator in it.
  size_t width = header.size();
  std::map<size_t, size_t> rows_by_width;
  for (const TextTable::Row& row : rows) ++rows_by_width[row.cells.size()];
  for (const auto& [cells, count] : rows_by_width) {
    if (header.empty() && 2 * count > rows.size()) width = std::max(width, cells);
  }
  if (header.empty()) width = std::max(width, others.size() + 1);
  columns_.resize(width);
  for (size_t column = 0; column < width; ++column) {
    const bool is_named = column < header.size() && !header[column].empty();
    columns_[column].name = is_named ? header[column] : fmt::format("column {}", column + 1);
    check_key(columns_[column].name);
    columns_[column].is_used = std::ranges::count(others, column) == 0;
  }
  choose_label(header, rows);
}

void TagColumns::choose_label(const std::vector<std::string>& header,
                              std::span<const TextTable::Row> rows) {
  const auto first = std::ranges::find(columns_, true, &Column::is_used);
  if (header.empty() && first != columns_.end()) {
    const size_t column = first - columns_.begin();
    const auto has_fraction = [&](const TextTable::Row& row) {
      return is_fraction(row.at(column));
    };
    const bool is_weight = std::ranges::any_of(rows, has_fraction);
    if (is_weight) first->name = "weight";
    // Without a header, a name can only mean this column.
    if (choice_ != kNoLabel && (!is_weight || choice_ == "weight")) label_ = column;
  }
  if (!choice_.empty()) {
    const auto column = choice_ == kNoLabel ? std::nullopt : column_called(choice_, header);
    if (column) label_ = column;
    return;
  }
  for (const std::string_view name :
       {"label", "edgelabel", "vertexlabel", "nodelabel", "type", "edgetype", "nodetype",
        "relation", "relationship", "interaction", "predicate"}) {
    for (size_t column = 0; column < header.size() && !label_; ++column) {
      const auto is_filled = [&](const TextTable::Row& row) { return !row.at(column).empty(); };
      if (columns_[column].is_used && plain_name(header[column]) == name &&
          (name == "label" || std::ranges::any_of(rows, is_filled))) {
        label_ = column;
      }
    }
  }
}

Value TagColumns::value_of(std::string_view cell, Column& column, uint64_t line) const {
  Value value = with_decimal_comma(cell, separator_).value_or(guess_value(cell));
  if (!std::holds_alternative<std::string>(value)) {
    ++column.numbers;
    // Semicolons are the separator where the comma is the decimal mark.
    if (separator_ != ';' || cell.find('.') == kNowhere) return value;
    column.has_decimal_point |= !may_have_thousands_point(cell);
    if (column.first_with_point.line == 0) column.first_with_point = {std::string(cell), line};
  } else if (column.texts++ == 0) {
    column.first_text = {shortened(cell), line};
  }
  return value;
}

Tag TagColumns::tag_of(Cells cells, uint64_t line) {
  if (cells.size() > columns_.size()) {
    refuse("the row has {} cells, but the table has {} columns; put text with {} in quotes",
           cells.size(), columns_.size(),
           separator_ == FieldSplitter::kBlanks ? "a blank" : "a separator");
  }
  std::optional<std::string> label;
  Attributes attributes;
  for (size_t i = 0; i < cells.size(); ++i) {
    Column& column = columns_[i];
    if (cells[i].empty() || (!column.is_used && i != label_)) continue;
    if (is_dictionary(cells[i])) {
      add_dictionary(cells[i], attributes);
      if (!label) label = take_label(attributes, choice_);
    } else if (i == label_) {
      label = cells[i];
    } else {
      attributes.push_back({column.name, value_of(cells[i], column, line)});
    }
  }
  return label || !attributes.empty() ? tag_with(label, std::move(attributes)) : Tag();
}

void TagColumns::warn_of_doubts(const TextTable& table) const {
  for (const Column& column : columns_) {
    const auto warn = [&](const Cell& cell, const std::string& doubt) {
      table.warn(cell.line, fmt::format(R"("{}" under "{}" is {}; write numbers like 1234.5)",
                                        cell.text, shortened(column.name), doubt));
    };
    if (column.texts != 0 &&
        (column.numbers >= column.texts || is_fraction(column.first_text.text))) {
      warn(column.first_text,
           fmt::format("kept as text, which no number compares with ({} of that kind)",
                       so_many(column.texts, "cell")));
    }
    if (column.first_with_point.line != 0 && !column.has_decimal_point) {
      warn(column.first_with_point, "read with a decimal point, not as thousands");
    }
  }
}

}  // namespace graphsieve
