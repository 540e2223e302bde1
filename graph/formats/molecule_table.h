#pragma once

// How the lines of a SMILES file, a CSV or a TSV are laid out.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/formats/fields.h"
#include "graph/formats/reader.h"

namespace graphsieve {

struct TableLayout {
  char separator = FieldSplitter::kBlanks;
  /// The lines before this one are titles.
  size_t first_line = 0;
  /// The first line's cells if it is a header; else empty.
  std::vector<std::string> header;
  /// The header has no usual name for the SMILES column, so the user should be told.
  bool is_header_guessed = false;
  size_t smiles_column = 0;
  std::optional<size_t> id_column;
  /// How many of the lines looked at have a SMILES in that column.
  size_t molecules = 0;

  /// Works it out from the first lines that are neither blank nor comments.
  /// Refuses a column that `options` names and the file lacks.
  static TableLayout of(std::span<const std::string> lines, bool is_smiles_file,
                        const ReadOptions& options);

  /// The cells of a line. In a file of `SMILES name` lines, the name may have blanks in it.
  std::vector<std::string> cells_of(std::string_view line, FieldSplitter& splitter) const;
  /// The header's name for a column, or one made of its number.
  std::string name_of(size_t column) const;
};

/// Splits `NOTATION rest` after the notation and any `|extension|` of it. Both come trimmed.
std::pair<std::string_view, std::string_view> split_after_notation(std::string_view line);

}  // namespace graphsieve
