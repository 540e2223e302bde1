#include "graph/formats/edge_layout.h"

#include <fmt/format.h>

#include <algorithm>

#include "graph/error.h"
#include "graph/formats/limits.h"
#include "graph/formats/table_columns.h"

namespace graphsieve {
namespace {

using Row = TextTable::Row;
using Rows = std::span<const Row>;
using Ends = std::pair<size_t, size_t>;

// `FromNodeId` and `source_name` give `from` and `source`.
std::string role_of(std::string_view cell) {
  std::string name = plain_name(cell);
  for (const std::string_view filler : {"id", "name", "node", "vertex"}) {
    if (name.size() > filler.size() && name.ends_with(filler))
      name.resize(name.size() - filler.size());
    if (name.size() > filler.size() + 1 && name.starts_with(filler)) name.erase(0, filler.size());
  }
  return name;
}

std::optional<Ends> usual_ends(const Row& row) {
  const auto column_of = [&](std::initializer_list<std::string_view> roles) -> size_t {
    for (const std::string_view role : roles) {
      const auto found = std::ranges::find(row.cells, role, role_of);
      if (found != row.cells.end()) return found - row.cells.begin();
    }
    return SIZE_MAX;
  };
  const size_t source = column_of({"source", "src", "from", "start", "origin", "subject", "head"});
  const size_t target =
      column_of({"target", "dst", "dest", "destination", "tgt", "to", "end", "object", "tail"});
  if (source == SIZE_MAX || target == SIZE_MAX) return std::nullopt;
  return Ends{source, target};
}

// Names like protein1 and protein2, unless the vertices below are called so too.
std::optional<Ends> paired_ends(const Row& row, Rows below) {
  if (below.empty()) return std::nullopt;
  if (is_word(row.at(0), "u") && is_word(row.at(1), "v") && below[0].at(0).size() > 1)
    return Ends{0, 1};
  for (size_t column = 0; column + 1 < row.cells.size(); ++column) {
    const std::string first = plain_name(row.cells[column]);
    const std::string second = plain_name(row.cells[column + 1]);
    if (first.size() < 2 || first.size() != second.size() || is_number(first)) continue;
    const std::string stem = first.substr(0, first.size() - 1);
    const bool is_pair = second.starts_with(stem) &&
                         ((first.back() == '1' && second.back() == '2') ||
                          (first.back() == 'a' && second.back() == 'b' && stem.size() > 2));
    const auto has_stem = [&](const Row& other) {
      const std::string_view name = other.at(column);
      const bool is_alike =
          !name.empty() && !is_number(name) && name.size() <= first.size() + 1 && stem.size() < 3;
      return other.cells != row.cells && (is_alike || plain_name(name).starts_with(stem));
    };
    if (is_pair && std::ranges::none_of(below, has_stem)) return Ends{column, column + 1};
  }
  return std::nullopt;
}

// A row whose ends come again below is an edge, whatever they are called.
bool recurs(const Row& row, Ends ends, Rows below) {
  return std::ranges::any_of(below, [&](const Row& other) {
    const auto is_end = [&](size_t column) {
      const std::string_view name = row.at(column);
      return !name.empty() && (name == other.at(ends.first) || name == other.at(ends.second));
    };
    return other.cells != row.cells && (is_end(ends.first) || is_end(ends.second));
  });
}

std::optional<Ends> ends_named_in(const Row& row, Rows below, const ReadOptions& options) {
  for (const std::string& wanted : {options.source_column, options.target_column}) {
    if (wanted.empty() || parse_unsigned(wanted)) continue;
    return column_called(wanted, row.cells) ? std::optional(Ends{0, 1}) : std::nullopt;
  }
  auto ends = usual_ends(row);
  if (!ends) ends = paired_ends(row, below);
  return ends && !recurs(row, *ends, below) ? ends : std::nullopt;
}

bool find_named_header(EdgeLayout& layout, Rows rows, const ReadOptions& options) {
  for (size_t row = 0; row < std::min(rows.size(), kMostTitleLines + 1); ++row) {
    const auto ends = ends_named_in(rows[row], rows.subspan(row + 1), options);
    if (ends) {
      std::tie(layout.source, layout.target) = *ends;
      layout.header = rows[row].cells;
      layout.titles = row;
      layout.rows_above_edges = row + 1;
      return layout.names_ends = true;
    }
    if (recurs(rows[row], {0, 1}, rows.subspan(row + 1))) break;
  }
  return false;
}

bool is_mostly_numbers(Rows rows, size_t column) {
  const auto has_number = [&](const Row& row) { return is_number(row.at(column)); };
  return 4 * static_cast<size_t>(std::ranges::count_if(rows, has_number)) > 3 * rows.size();
}

// Words above a column of numbers are no edge.
bool is_heading(const Row& row, Rows below) {
  if (below.empty() || recurs(row, {0, 1}, below)) return false;
  if (is_number(row.at(0)) && is_number(row.at(1))) return false;
  const Rows far_below = below.subspan(std::min(kMostTitleLines, below.size() / 2));
  for (size_t column = 0; column < row.cells.size(); ++column) {
    const bool is_word_above_numbers = !row.cells[column].empty() &&
                                       !is_number(row.cells[column]) &&
                                       is_mostly_numbers(far_below, column);
    if (is_word_above_numbers && (column < 2 || below.size() > 1)) return true;
  }
  return false;
}

void guess_header(EdgeLayout& layout, Rows rows, const ReadOptions& options) {
  size_t above = 0;
  while (above + 1 < rows.size() && above <= kMostTitleLines &&
         (rows[above].cells.size() < 2 ||
          (!options.has_header && is_heading(rows[above], rows.subspan(above + 1))))) {
    ++above;
  }
  layout.titles = layout.rows_above_edges = above;
  if (options.has_header.value_or(false) && above < rows.size()) {
    // The numbers of vertices and edges name no column.
    if (!std::ranges::all_of(rows[above].cells, is_number)) layout.header = rows[above].cells;
    ++layout.rows_above_edges;
  } else if (above != 0 && rows[above - 1].cells.size() > 1 &&
             rows[above - 1].cells.size() == rows[above].cells.size()) {
    layout.header = rows[--layout.titles].cells;
  }
}

// SNAP and others put their header in a comment.
void find_header_in_comment(EdgeLayout& layout, TextTable& table, const ReadOptions& options) {
  const Row comment = table.last_comment();
  if (layout.rows.empty() || comment.cells.size() != layout.rows[0].cells.size()) return;
  if (const auto ends = ends_named_in(comment, layout.rows, options)) {
    std::tie(layout.source, layout.target) = *ends;
    layout.header = comment.cells;
    layout.names_ends = true;
  }
}

void take_columns_from_options(EdgeLayout& layout, Rows rows, const ReadOptions& options) {
  size_t width = 0;
  for (const Row& row : rows) width = std::max(width, row.cells.size());
  const auto take = [&](const std::string& wanted, const char* flag, size_t& column) {
    if (wanted.empty()) return;
    column = column_called(wanted, layout.header).value_or(width);
    layout.names_ends = true;
    if (column < width) return;
    refuse("there is no column \"{}\" ({}); the first row has: {}", wanted, flag,
           shortened(fmt::to_string(fmt::join(rows[layout.titles].cells, ", ")), 200));
  };
  take(options.source_column, "--source-column", layout.source);
  take(options.target_column, "--target-column", layout.target);
  if (layout.source != layout.target) return;
  refuse("column {} cannot hold both ends; give --source-column and --target-column",
         layout.source + 1);
}

void find_direction_column(EdgeLayout& layout) {
  const auto states_direction = [&](size_t column) {
    return !layout.rows.empty() && std::ranges::all_of(layout.rows, [&](const Row& row) {
      return row.cells.size() > 2 && direction_in(row.at(column)).has_value();
    });
  };
  const size_t type = std::ranges::find(layout.header, "type", plain_name) - layout.header.begin();
  if (type < layout.header.size() && states_direction(type)) {
    layout.direction = type;
  } else if (!layout.names_ends && states_direction(1)) {
    layout.direction = 1;
    layout.target = 2;
  }
}

}  // namespace

std::optional<bool> direction_in(std::string_view cell) {
  if (is_one_of(cell, {"directed", "->", "-->"})) return true;
  if (is_one_of(cell, {"undirected", "--", "-"})) return false;
  return std::nullopt;
}

bool is_id_name(std::string_view cell) {
  return is_one_of(plain_name(cell), {"id", "nodeid", "vertexid", "node", "vertex", "name"});
}

EdgeLayout EdgeLayout::of(TextTable& table, const ReadOptions& options) {
  EdgeLayout layout;
  const Rows rows = table.sample();
  if (rows.empty()) return layout;
  if (!options.has_header.value_or(true) || !find_named_header(layout, rows, options)) {
    guess_header(layout, rows, options);
  }
  layout.rows = rows.subspan(layout.rows_above_edges);
  if (layout.header.empty() && !options.has_header) find_header_in_comment(layout, table, options);
  // pandas writes its row numbers first, under no name.
  if (!layout.names_ends && layout.header.size() > 2 && layout.header[0].empty()) {
    layout.source = 1;
    layout.target = 2;
  }
  take_columns_from_options(layout, rows, options);
  find_direction_column(layout);
  layout.is_numbered = is_mostly_numbers(layout.rows, layout.source) &&
                       is_mostly_numbers(layout.rows, layout.target);
  return layout;
}

}  // namespace graphsieve
