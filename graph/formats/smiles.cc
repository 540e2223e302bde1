#include "graph/formats/smiles.h"

#include <algorithm>
#include <deque>

#include "graph/chem/molecule.h"
#include "graph/formats/file_error.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/molecule_table.h"
#include "graph/formats/properties.h"

namespace graphsieve {
namespace {

constexpr size_t kLayoutLines = 40;
constexpr size_t kMostVoidLinesKept = 100'000;
constexpr size_t kMostLinesInCell = 200;

// Spreadsheets write an empty row as its separators, and quote a comment that has one in it.
bool is_void(std::string_view line) {
  line = trimmed(line);
  return line.find_first_not_of(",;\t \"") == std::string_view::npos ||
         is_comment(line.substr(line.starts_with('"') ? 1 : 0));
}

class SmilesReader final : public Reader {
 public:
  SmilesReader(Input& input, const ReadOptions& options) : reader_(input, options) {
    std::vector<std::string> sample;
    std::vector<uint64_t> numbers;
    for (size_t i = 0; sample.size() < kLayoutLines && has_line(i); ++i) {
      if (is_void(ahead_[i].text)) {
        if (i >= kMostVoidLinesKept) ahead_.erase(ahead_.begin() + static_cast<ptrdiff_t>(i--));
        continue;
      }
      sample.push_back(ahead_[i].text);
      numbers.push_back(ahead_[i].number);
    }
    const bool is_smiles_file =
        std::ranges::count(kSmilesFormat.extensions, extension_of(input.name())) != 0;
    try {
      layout_ = TableLayout::of(sample, is_smiles_file, options);
    } catch (const Error& error) {
      refuse_file(input.name(), 0, "{}", error.what());
    }
    if (layout_.header.empty()) return;
    for (size_t i = 0; i < layout_.first_line; ++i) {
      reader_.warn(numbers[i],
                   fmt::format("ignored \"{}\" above the header", shortened(sample[i])));
    }
    const uint64_t header_line = numbers[layout_.first_line];
    if (layout_.is_header_guessed) {
      reader_.warn(header_line, fmt::format("read as a header, with the SMILES under \"{}\"",
                                            shortened(layout_.header[layout_.smiles_column])));
    }
    while (!ahead_.empty() && ahead_.front().number <= header_line) ahead_.pop_front();
  }

  bool next(FileRecord& record) override {
    std::vector<std::string> cells;
    // Files that were joined repeat their header.
    while (cells.empty() || cells == layout_.header) {
      while (has_line(0) && is_void(ahead_.front().text) &&
             !is_row_with_hash(ahead_.front().text)) {
        ahead_.pop_front();
      }
      if (ahead_.empty()) return false;
      record = {};
      record.line = ahead_.front().number;
      cells = take_row(record);
    }
    if (layout_.id_column && *layout_.id_column < cells.size()) {
      record.graph.id = cells[*layout_.id_column];
    }
    if (!record.problem.empty()) return true;
    if (layout_.smiles_column >= cells.size() || cells[layout_.smiles_column].empty()) {
      record.problem =
          fmt::format("there is no SMILES in {}", layout_.name_of(layout_.smiles_column));
      return true;
    }
    record.graph.source = {SourceText::Format::smiles, std::move(cells[layout_.smiles_column]), {}};
    for (size_t column = 0; column < cells.size(); ++column) {
      if (column == layout_.smiles_column || column == layout_.id_column || cells[column].empty())
        continue;
      record.graph.properties.push_back({layout_.name_of(column), std::move(cells[column])});
    }
    number_repeated_keys(record.graph.properties);
    return true;
  }

 private:
  struct Line {
    std::string text;
    uint64_t number;
  };

  bool has_line(size_t offset) {
    for (std::string_view line; ahead_.size() <= offset && reader_.next(line);) {
      ahead_.push_back({std::string(line), reader_.number()});
    }
    return offset < ahead_.size();
  }

  bool is_whole_row(std::string_view line) {
    const std::vector<std::string> cells = layout_.cells_of(line, splitter_);
    return cells.size() >= std::max(layout_.header.size(), layout_.smiles_column + 1) &&
           reads_as_smiles(cells[layout_.smiles_column]);
  }

  // A first column of ids may well have one like #12.
  bool is_row_with_hash(std::string_view line) {
    return layout_.smiles_column != 0 && layout_.separator != FieldSplitter::kBlanks &&
           is_whole_row(line);
  }

  // A quoted cell may run over several lines, but never over one that is a row by itself.
  std::vector<std::string> take_row(FileRecord& record) {
    std::string text = std::move(ahead_.front().text);
    ahead_.pop_front();
    std::vector<std::string> cells = layout_.cells_of(text, splitter_);
    if (!splitter_.is_within_quotes()) return cells;
    for (size_t i = 0; i < kMostLinesInCell && has_line(i) && !is_whole_row(ahead_[i].text); ++i) {
      text.append("\n").append(ahead_[i].text);
      std::vector<std::string> joined = layout_.cells_of(text, splitter_);
      if (splitter_.is_within_quotes()) continue;
      ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<ptrdiff_t>(i + 1));
      return joined;
    }
    record.problem = "a quote is not closed";
    return cells;
  }

  LineReader reader_;
  std::deque<Line> ahead_;
  TableLayout layout_;
  FieldSplitter splitter_;
};

bool is_molecule_with_bond(const std::string& text) {
  try {
    return !parse_molecule({SourceText::Format::smiles, text, {}}).edges.empty();
  } catch (const Error&) {
    return false;
  }
}

bool recognises(const FileSample& sample) {
  const auto lines = std::span(sample.lines).first(std::min(sample.lines.size(), kLayoutLines));
  const TableLayout layout = TableLayout::of(lines, false, {});
  if (!layout.header.empty() && !layout.is_header_guessed) return true;
  // A few letters read as SMILES by chance, as the names in an edge list may.
  FieldSplitter splitter;
  const bool has_bond = std::ranges::any_of(lines, [&](const std::string& line) {
    const auto cells = layout.cells_of(line, splitter);
    return layout.smiles_column < cells.size() &&
           is_molecule_with_bond(cells[layout.smiles_column]);
  });
  return has_bond && 2 * layout.molecules >= lines.size() - (layout.header.empty() ? 0 : 1) &&
         layout.molecules != 0;
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<SmilesReader>(input, options);
}

}  // namespace

const Format kSmilesFormat{.name = "smiles",
                           .direction = FormatDirection::undirected,
                           .recognises = recognises,
                           .open = open,
                           .holds_molecules = true,
                           .extensions = {".smi", ".smiles", ".ism", ".can", ".cxsmiles"}};

}  // namespace graphsieve
