#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/formats/text_table.h"

namespace graphsieve {

/// Which rows and columns of an edge list mean what, as its first rows show.
struct EdgeLayout {
  /// Refuses a column that `options` names and the table lacks.
  static EdgeLayout of(TextTable& table, const ReadOptions& options);

  /// The rows at the top that are titles, and those together with the header's.
  size_t titles = 0;
  size_t rows_above_edges = 0;
  /// Empty if there is none.
  std::vector<std::string> header;
  /// The header or the user says which columns hold the ends.
  bool names_ends = false;
  size_t source = 0;
  size_t target = 1;
  /// Gephi's column that says Directed or Undirected, or the arrow of `a -> b`.
  std::optional<size_t> direction;
  /// Most vertices go by numbers.
  bool is_numbered = false;
  /// The sample's rows of edges.
  std::span<const TextTable::Row> rows;
};

/// What a cell of the direction column says: whether the edge is directed.
std::optional<bool> direction_in(std::string_view cell);

/// Whether a header's cell is a usual name for the column of a vertex table that names vertices.
bool is_id_name(std::string_view cell);

}  // namespace graphsieve
