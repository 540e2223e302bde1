#include "client/cli/table.h"

#include <algorithm>

#include "graph/printable.h"

namespace graphsieve {
namespace {

constexpr size_t kGap = 2;
constexpr size_t kShortestCut = 12;

}  // namespace

Table::Table(const std::vector<std::string>& headings) {
  for (const std::string& heading : headings) {
    const size_t width = width_of(printable(heading));
    columns_.push_back({printable(heading), width, std::min(width, kShortestCut)});
  }
}

// Columns only ever widen, so a long answer stays in line without being held back.
void Table::add(std::string_view cell, bool may_be_cut) {
  Column& column = columns_[cells_.size() % columns_.size()];
  const size_t width = width_of(cell);
  column.width = std::max(column.width, width);
  column.least_width =
      std::max(column.least_width, may_be_cut ? std::min(width, kShortestCut) : width);
  cells_.emplace_back(cell);
}

std::vector<size_t> Table::fitting_widths() const {
  std::vector<size_t> widths(columns_.size());
  // The widest columns give way first.
  for (size_t most = terminal_.is_terminal ? terminal_.width : SIZE_MAX; most != 0; --most) {
    size_t total = 0;
    for (size_t i = 0; i < widths.size(); ++i) {
      widths[i] = std::clamp(most, columns_[i].least_width, columns_[i].width);
      total += widths[i] + kGap;
    }
    if (!terminal_.is_terminal || total - kGap <= terminal_.width) return widths;
  }
  return {};
}

void Table::add_line(const std::string* cells, const std::vector<size_t>& widths,
                     std::string& lines) {
  for (size_t i = 0; i < widths.size(); ++i) {
    size_t width = width_of(cells[i]);
    if (width <= widths[i]) {
      lines += cells[i];
    } else {
      const std::string cut = fitted(cells[i], widths[i]);
      lines += cut;
      width = width_of(cut);
      has_cut_ = true;
    }
    if (i + 1 < widths.size()) lines.append(widths[i] + kGap - width, ' ');
  }
  lines.erase(lines.find_last_not_of(' ') + 1);
}

void Table::add_list(const std::string* cells, std::string& lines) const {
  size_t indent = 0;
  for (const Column& column : columns_) indent = std::max(indent, width_of(column.heading) + kGap);
  for (const Column& column : columns_) {
    lines += terminal_.bold(column.heading);
    lines.append(indent - width_of(column.heading), ' ').append(*cells++).push_back('\n');
  }
}

std::string Table::take_lines() {
  std::string lines;
  if (cells_.empty()) return lines;
  const std::vector<size_t> widths = fitting_widths();
  if (!widths.empty() && !has_printed_headings_) {
    std::vector<std::string> headings;
    for (const Column& column : columns_) headings.push_back(column.heading);
    add_line(headings.data(), widths, lines);
    lines = terminal_.bold(lines) + '\n';
    has_printed_headings_ = true;
  }
  for (size_t first = 0; first < cells_.size(); first += columns_.size()) {
    if (widths.empty()) {
      add_list(&cells_[first], lines);
    } else {
      add_line(&cells_[first], widths, lines);
    }
    lines += '\n';
  }
  cells_.clear();
  return lines;
}

}  // namespace graphsieve
