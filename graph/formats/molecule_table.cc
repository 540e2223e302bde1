#include "graph/formats/molecule_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "graph/chem/molecule.h"
#include "graph/error.h"
#include "graph/formats/limits.h"
#include "graph/formats/table_columns.h"

namespace graphsieve {
namespace {

using Row = std::vector<std::string>;

std::string letters_of(std::string_view cell) {
  std::string letters = lowercase(cell);
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  return letters;
}

bool is_usual_smiles_name(std::string_view cell) {
  std::string name = letters_of(cell);
  for (const std::string_view word : {"canonical", "isomeric", "standard", "rdkit", "string"}) {
    if (const size_t at = name.find(word); at != std::string::npos) name.erase(at, word.size());
  }
  return name == "smiles" || name == "smile" || name == "smi" || name == "cxsmiles";
}

bool mentions_smiles(std::string_view cell) {
  return letters_of(cell).find("smiles") != std::string::npos;
}

// The lower, the likelier that a column of this name holds ids. 3 is not at all.
int id_rank(std::string_view cell) {
  const std::string name = letters_of(cell);
  const std::string lower = lowercase(cell);
  constexpr std::array kIds{"id",     "identifier", "cid",        "molid",   "moleculeid",
                            "zincid", "chemblid",   "compoundid", "idnumber"};
  constexpr std::array kNames{"name", "title", "molname", "moleculename", "compoundname"};
  if (std::ranges::find(kIds, name) != kIds.end()) return 0;
  if (std::ranges::find(kNames, name) != kNames.end()) return 1;
  return lower.ends_with("_id") || lower.ends_with(" id") ? 2 : 3;
}

// A broken SMILES is no word: it has punctuation, or only the letters of the common elements.
bool is_plain_word(std::string_view cell) {
  const std::string letters = letters_of(cell);
  return letters.size() >= 3 && letters.find_first_not_of("bcfinopslr") != std::string::npos &&
         cell.find_first_of("=#[]@\\") == std::string_view::npos;
}

bool is_numeric(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789.-+") == std::string_view::npos;
}

// The file as one separator cuts it.
struct Cut {
  Cut(std::span<const std::string> lines, char separator) {
    layout.separator = separator;
    FieldSplitter splitter;
    for (const std::string& line : lines) {
      const auto& cells = splitter.split(line, separator);
      const Row& row = rows.emplace_back(cells.begin(), cells.end());
      if (row.size() > counts.size()) counts.resize(row.size());
      for (size_t column = 0; column < row.size(); ++column) {
        if (!reads_as_smiles(row[column])) continue;
        ++counts[column].first;
        counts[column].second += row[column].size();
      }
    }
  }

  // Ids such as CO and N read as SMILES too, but are short.
  size_t fullest_column(bool prefers_first) const {
    const size_t best = std::ranges::max_element(counts) - counts.begin();
    return prefers_first && 2 * counts[0].first > counts[best].first ? 0 : best;
  }
  size_t score() const { return counts.empty() ? 0 : std::ranges::max(counts).first; }

  TableLayout layout;
  std::vector<Row> rows;
  /// By column: its cells that read as SMILES, and their total length.
  std::vector<std::pair<size_t, size_t>> counts;
};

Cut best_cut(std::span<const std::string> lines) {
  std::optional<Cut> best;
  for (const char separator : {'\t', ',', ';', FieldSplitter::kBlanks}) {
    const auto has_it = [&](const std::string& line) {
      return line.find(separator) != std::string::npos;
    };
    const bool is_last = separator == FieldSplitter::kBlanks;
    if (!is_last && 2 * static_cast<size_t>(std::ranges::count_if(lines, has_it)) < lines.size())
      continue;
    Cut cut(lines, separator);
    // Blanks cut more finely, and so find a few more SMILES in any file.
    if (!best || cut.score() > (is_last ? 2 : 1) * best->score()) best = std::move(cut);
  }
  return std::move(*best);
}

// Looks for a line that names the SMILES column, after at most a few titles.
bool find_named_header(Cut& cut, const ReadOptions& options) {
  const bool is_by_name = !options.smiles_column.empty() && !parse_unsigned(options.smiles_column);
  for (size_t line = 0; line < std::min(cut.rows.size(), kMostTitleLines + 1); ++line) {
    const Row& row = cut.rows[line];
    for (size_t column = 0; column < row.size(); ++column) {
      const bool is_named = is_by_name ? lowercase(row[column]) == lowercase(options.smiles_column)
                                       : is_usual_smiles_name(row[column]);
      if (!is_named || (!is_by_name && cut.counts[column].first == 0 && cut.score() != 0)) continue;
      cut.layout.first_line = line;
      cut.layout.header = row;
      cut.layout.smiles_column = column;
      return true;
    }
    if (std::ranges::any_of(
            row, [](const auto& cell) { return cell.size() > 1 && reads_as_smiles(cell); }))
      break;
  }
  if (is_by_name) {
    refuse("there is no column \"{}\" (--smiles-column); the first line has: {}",
           options.smiles_column, shortened(fmt::to_string(fmt::join(cut.rows[0], ", ")), 200));
  }
  return false;
}

// A first line is a header only if it is words throughout. Any other is a record, good or bad.
void guess_header(Cut& cut, bool is_smiles_file) {
  TableLayout& layout = cut.layout;
  const Row& first = cut.rows[0];
  if (layout.smiles_column >= first.size() || is_smiles_file) return;
  const std::string& cell = first[layout.smiles_column];
  if (!is_plain_word(cell) || reads_as_smiles(cell) || std::ranges::any_of(first, is_numeric))
    return;
  if (layout.separator == FieldSplitter::kBlanks && first.size() > 1 && !mentions_smiles(cell))
    return;
  layout.header = first;
  layout.is_header_guessed = true;
}

std::optional<size_t> choose_id_column(const Cut& cut, const ReadOptions& options) {
  const TableLayout& layout = cut.layout;
  if (!options.id_column.empty()) {
    const auto column = column_called(options.id_column, layout.header);
    if (column && *column < cut.counts.size()) return column;
    refuse("there is no column \"{}\" (--id-column); the first line has: {}", options.id_column,
           shortened(fmt::to_string(fmt::join(cut.rows[layout.first_line], ", ")), 200));
  }
  if (layout.header.empty()) return layout.smiles_column == 0 ? 1 : 0;
  const auto best = std::ranges::min_element(layout.header, {}, id_rank);
  const auto column = static_cast<size_t>(best - layout.header.begin());
  return id_rank(*best) < 3 && column != layout.smiles_column ? std::optional(column)
                                                              : std::nullopt;
}

}  // namespace

std::pair<std::string_view, std::string_view> split_after_notation(std::string_view line) {
  line = trimmed(line);
  size_t end = std::min({line.size(), line.find_first_of(" \t"), line.find("\xc2\xa0")});
  if (line.substr(end).starts_with(" |")) {
    if (const size_t close = line.find('|', end + 2); close != std::string_view::npos)
      end = close + 1;
  }
  return {line.substr(0, end), trimmed(line.substr(end))};
}

TableLayout TableLayout::of(std::span<const std::string> lines, bool is_smiles_file,
                            const ReadOptions& options) {
  if (lines.empty()) return {};
  Cut cut = best_cut(lines);
  TableLayout& layout = cut.layout;
  const bool is_named = find_named_header(cut, options);
  if (const auto number = parse_unsigned(options.smiles_column)) {
    if (*number == 0 || *number > cut.counts.size()) {
      refuse("there is no column {} (--smiles-column); they count from 1", *number);
    }
    layout.smiles_column = *number - 1;
  } else if (!is_named) {
    layout.smiles_column =
        cut.fullest_column(is_smiles_file || layout.separator == FieldSplitter::kBlanks);
  }
  if (!is_named) guess_header(cut, is_smiles_file);
  layout.id_column = choose_id_column(cut, options);
  layout.molecules = cut.counts[layout.smiles_column].first;
  return layout;
}

std::vector<std::string> TableLayout::cells_of(std::string_view line,
                                               FieldSplitter& splitter) const {
  const bool by_blanks = separator == FieldSplitter::kBlanks;
  const bool has_free_name =
      by_blanks ? header.size() <= 2 : line.find(separator) == std::string_view::npos;
  Row cells;
  if (smiles_column == 0 && has_free_name && !trimmed(line).starts_with('"')) {
    const auto [notation, rest] = split_after_notation(line);
    cells.emplace_back(notation);
    for (const std::string_view cell : splitter.split(rest, '\t')) cells.emplace_back(cell);
  } else {
    for (const std::string_view cell : splitter.split(line, separator)) cells.emplace_back(cell);
  }
  // Other files of tabs put only a space between a SMILES and its name.
  if (separator == '\t' && header.empty() && smiles_column == 0) {
    const std::string first = cells[0];
    if (const auto [notation, name] = split_after_notation(first); !name.empty()) {
      cells[0] = notation;
      cells.emplace(cells.begin() + 1, name);
    }
  }
  return cells;
}

std::string TableLayout::name_of(size_t column) const {
  const bool is_named = column < header.size() && !header[column].empty();
  return is_named ? header[column] : fmt::format("column {}", column + 1);
}

}  // namespace graphsieve
