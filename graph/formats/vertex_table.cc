#include "graph/formats/vertex_table.h"

#include <algorithm>

#include "graph/formats/edge_layout.h"
#include "graph/formats/file_error.h"
#include "graph/formats/limits.h"
#include "graph/formats/table_columns.h"

namespace graphsieve {
namespace {

using Rows = std::span<const TextTable::Row>;

std::optional<size_t> header_row(Rows rows, const ReadOptions& options) {
  const auto is_column_name = [&](const std::string& cell) {
    const auto is_wanted = [&](const std::string& wanted) {
      return !wanted.empty() && !parse_unsigned(wanted) && is_word(cell, lowercase(wanted));
    };
    return is_wanted(options.id_column) || is_wanted(options.vertex_label) ||
           is_one_of(plain_name(cell), {"id", "label"});
  };
  for (size_t row = 0; row < std::min(rows.size(), kMostTitleLines + 1); ++row) {
    if (is_number(rows[row].at(0))) {
      return row != 0 && is_number(rows.back().at(0)) ? std::optional(row - 1) : std::nullopt;
    }
    if (is_id_name(rows[row].at(0)) || std::ranges::any_of(rows[row].cells, is_column_name)) {
      return row;
    }
  }
  return std::nullopt;
}

size_t id_column(const std::vector<std::string>& header, const ReadOptions& options) {
  if (!options.id_column.empty()) {
    if (const auto column = column_called(options.id_column, header)) return *column;
    refuse("there is no column \"{}\" (--id-column)", options.id_column);
  }
  auto found = std::ranges::find(header, "id", plain_name);
  if (found == header.end()) {
    // A later column of names is for display.
    const auto is_id = [&](const std::string& cell) {
      return is_id_name(cell) &&
             (plain_name(cell) != "name" || cell == header[0] || header[0].empty());
    };
    found = std::ranges::find_if(header, is_id);
  }
  return found == header.end() ? 0 : found - header.begin();
}

}  // namespace

bool read_vertex_table(const ReadOptions& options, VertexNames& names, GraphBuilder& builder) {
  std::optional<Input> input = options.open_companion(options.vertex_table);
  if (!input) refuse_file(options.vertex_table, 0, "there is no such file (--vertex-table)");
  TextTable table(*input, options);
  const Rows rows = table.sample();
  const std::optional<size_t> header_at = header_row(rows, options);
  const std::vector<std::string> header =
      header_at ? rows[*header_at].cells : std::vector<std::string>();
  const size_t first_row = header_at ? *header_at + 1 : 0;
  table.skip(first_row, header_at.value_or(0));
  const auto line = [&] { return table.line(); };
  placing_faults(input->name(), line, [&] {
    const size_t id = id_column(header, options);
    std::vector<size_t> others{id};
    if (id != 0 && !header.empty() && header[0].empty()) others.push_back(0);
    TagColumns columns(header, others, rows.subspan(first_row), options.vertex_label,
                       table.separator());
    for (Cells cells; table.next(cells);) {
      if (table.has_open_quote()) refuse("a quote is not closed");
      if (std::ranges::equal(cells, header)) continue;
      if (id >= cells.size() || cells[id].empty()) {
        refuse("the row names no vertex in column {} (see --id-column)", id + 1);
      }
      if (const uint32_t next = names.size(); names.number_of(cells[id]) != next) {
        refuse("vertex \"{}\" is listed twice in column {} (see --id-column)", shortened(cells[id]),
               id + 1);
      }
      if (is_one_of(cells[id], {"total", "totals", "sum", "grand total"})) {
        table.warn(
            table.line(),
            fmt::format("\"{}\" is read as a vertex; remove it if it is a row of sums", cells[id]));
      }
      builder.add_vertex(columns.tag_of(cells, table.line()));
    }
    columns.warn_of_doubts(table);
  });
  return !header_at && !rows.empty() && !is_number(rows[0].at(0));
}

}  // namespace graphsieve
