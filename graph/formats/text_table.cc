#include "graph/formats/text_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "graph/error.h"
#include "graph/formats/limits.h"
#include "graph/formats/values.h"

namespace graphsieve {
namespace {

constexpr size_t kSampleLines = 500;
constexpr size_t kSampleBytes = 1 << 20;
constexpr size_t kMostComments = 50;
constexpr size_t kMostLinesInCell = 200;
constexpr char kBlanks = FieldSplitter::kBlanks;
constexpr size_t kNowhere = std::string_view::npos;

// Spreadsheets write an empty row as its separators, and may name the separator first.
bool is_void(std::string_view line) {
  return line.find_first_not_of(",;\t \"") == kNowhere ||
         (line.size() <= 5 && is_word(line.substr(0, 4), "sep="));
}

bool is_hash_name(std::string_view text) {
  return text.size() > 1 && text[0] == '#' &&
         std::string_view(" \t#,;\"").find(text[1]) == kNowhere;
}

// Spreadsheets quote a comment that has a separator in it.
bool is_sure_comment(std::string_view line) {
  if (line.starts_with('"')) return line.starts_with("\"# ") || line.starts_with("\"% ");
  return is_comment(line) && !is_hash_name(line);
}

// As in `0 1 2,5`, where the comma separates nothing.
bool begins_with_two_numbers(std::string_view cell) {
  const size_t blank = cell.find(' ');
  if (blank == kNowhere || !parse_unsigned(cell.substr(0, blank))) return false;
  cell = trimmed(cell.substr(blank));
  return parse_unsigned(cell.substr(0, cell.find(' '))).has_value();
}

}  // namespace

bool is_dictionary(std::string_view cell) {
  return cell == "{}" || (cell.starts_with("{'") && cell.ends_with('}'));
}

bool is_number(std::string_view cell) {
  return cell.find_first_of("0123456789") != kNowhere && parse_number(cell);
}

std::string_view TextTable::Row::at(size_t column) const {
  return column < cells.size() ? std::string_view(cells[column]) : std::string_view();
}

TextTable::TextTable(Input& input, const ReadOptions& options) : reader_(input, options) {
  read_ahead();
  choose_separator();
  for (const Line& line : ahead_) {
    const Cells cells = split(line.text, separator_);
    has_hash_names_ |= cells.size() > 1 && is_hash_name(cells[1]);
  }
  const std::deque<Line> kept = ahead_;
  has_doubted_comment_ = true;
  // A quoted cell may reach beyond the lines that were read ahead, and those would be lost.
  is_sampling_ = true;
  for (Cells cells; next(cells);) sample_.push_back({line_, {cells.begin(), cells.end()}});
  is_sampling_ = has_doubted_comment_ = false;
  ahead_ = kept;
}

void TextTable::read_ahead() {
  bool is_above_rows = true;
  size_t bytes = 0;
  for (std::string_view line;
       ahead_.size() < kSampleLines && bytes < kSampleBytes && reader_.next(line);) {
    const std::string_view text = trimmed(line);
    if (is_above_rows && is_void(text)) continue;
    is_above_rows = is_above_rows && (is_comment(text) || is_sure_comment(text));
    if (is_above_rows) {
      last_comment_ = text.substr(0, kSampleBytes);
      if (comments_.size() < kMostComments) comments_.push_back(last_comment_);
      if (is_sure_comment(text)) continue;
    }
    ahead_.push_back({std::string(line), reader_.number()});
    bytes += line.size();
  }
}

// The separator is the one that cuts the most lines into equally many cells. Names may have blanks
// in them, so those separate only where nothing else does.
void TextTable::choose_separator() {
  std::pair<size_t, size_t> best;
  const bool has_only_hashes =
      std::ranges::all_of(ahead_, [](const Line& line) { return is_comment(trimmed(line.text)); });
  for (const char separator : {'\t', ';', ',', '|'}) {
    std::map<size_t, size_t> lines_by_width;
    size_t lines = 0;
    size_t titles = 0;
    size_t cut = 0;
    for (const Line& line : ahead_) {
      const std::string_view text = trimmed(line.text);
      if (is_void(text) || (is_comment(text) && !has_only_hashes)) continue;
      const Cells cells = split(line.text, separator);
      const bool is_cut = cells.size() > 1 && line.text.find(separator) != kNowhere &&
                          !begins_with_two_numbers(cells[0]) &&
                          !(separator == '\t' && line.text.find("\t\t") != kNowhere &&
                            std::ranges::count(cells.first(2), "") == 1 &&
                            std::ranges::count_if(cells, &std::string_view::size) <= 3);
      // Titles have no separator.
      ++(is_cut || cut != 0 || titles == kMostTitleLines ? lines : titles);
      if (is_cut) ++cut, ++lines_by_width[cells.size()];
    }
    if (2 * cut <= lines || (cut == 1 && titles > 1)) continue;
    for (const auto& [width, count] : lines_by_width) {
      if (std::pair(count, width) <= best) continue;
      best = {count, width};
      separator_ = separator;
    }
  }
}

Cells TextTable::split(std::string_view line, char separator) {
  std::string_view dictionary;
  if (const size_t brace = line.ends_with('}') ? line.find('{') : kNowhere;
      brace != kNowhere && is_dictionary(line.substr(brace))) {
    dictionary = line.substr(brace);
    line = line.substr(0, brace);
  }
  // An editor may have put spaces for the tab of one line.
  if (separator == '\t' && line.find('\t') == kNowhere && begins_with_two_numbers(line)) {
    separator = kBlanks;
  }
  while (separator == kBlanks && (line.ends_with(';') || line.ends_with(',')))
    line.remove_suffix(1);
  // Among cells of text, a # may be part of one.
  if (const size_t end =
          separator == kBlanks ? kNowhere : line.find_first_not_of("0123456789.,;| \t");
      end != kNowhere && end != 0 && (line[end - 1] == ' ' || line[end - 1] == '\t') &&
      line.substr(end).starts_with("# ")) {
    line = line.substr(0, end);
  }
  Cells cells = splitter_.split(line, separator);
  for (size_t i = 2; separator == kBlanks && i < cells.size(); ++i) {
    // A lone mark is a label.
    const bool is_label = i + 1 == cells.size() && (cells[i].size() == 1 || line.ends_with('"'));
    if (is_comment(cells[i]) && !is_label) cells = cells.first(i);
  }
  while (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
  if (dictionary.empty()) return cells;
  cells_.assign(cells.begin(), cells.end());
  cells_.push_back(dictionary);
  return cells_;
}

TextTable::Row TextTable::last_comment() {
  const size_t start = std::min(last_comment_.size(), last_comment_.find_first_not_of("#%/ \t"));
  const Cells cells = split(std::string_view(last_comment_).substr(start), separator_);
  return {0, {cells.begin(), cells.end()}};
}

void TextTable::skip(size_t rows, size_t titles) {
  for (size_t row = 0; row < titles; ++row) {
    const std::string text = fmt::to_string(fmt::join(sample_[row].cells, " "));
    warn(sample_[row].line, fmt::format("ignored \"{}\" as a title", shortened(trimmed(text))));
  }
  has_doubted_comment_ = true;
  for (Cells cells; rows > 0 && next(cells);) --rows;
  has_doubted_comment_ = false;
}

bool TextTable::next_line(std::string_view& line) {
  if (ahead_.empty()) {
    if (is_sampling_ || !reader_.next(line)) return false;
    last_line_ = reader_.number();
    return true;
  }
  text_ = std::move(ahead_.front().text);
  last_line_ = ahead_.front().number;
  ahead_.pop_front();
  line = text_;
  return true;
}

bool TextTable::is_row(std::string_view line) {
  if (!line.empty() && line[0] >= '0' && line[0] <= '9') return true;
  line = trimmed(line);
  if (is_void(line) || is_sure_comment(line)) return false;
  if (!is_hash_name(line) || has_hash_names_) return true;
  if (!has_doubted_comment_ && !sample_.empty() && last_line_ > sample_[0].line &&
      !is_number(sample_.back().at(0)) &&
      split(line, separator_).size() == sample_.back().cells.size()) {
    has_doubted_comment_ = true;
    warn(last_line_, "lines that begin with # are comments; put a name that does so in quotes");
  }
  return false;
}

bool TextTable::next(Cells& cells) {
  for (std::string_view line; next_line(line);) {
    if (!is_row(line)) continue;
    line_ = last_line_;
    cells = split(line, separator_);
    if (has_open_quote()) {
      joined_ = line;
      for (size_t i = 0; i < kMostLinesInCell && has_open_quote() &&
                         joined_.size() < kSampleBytes && next_line(line);
           ++i) {
        joined_.append(1, '\n').append(line);
        split(joined_, separator_);
      }
      cells = split(joined_, separator_);
    }
    if (!cells.empty() || has_open_quote()) return true;
  }
  return false;
}

}  // namespace graphsieve
