#include "graph/formats/word_lines.h"

#include <algorithm>

#include "graph/error.h"
#include "graph/formats/limits.h"

namespace graphsieve {
namespace {

// The length of the separator that `text` begins with, or 0.
size_t separator_at(std::string_view text) {
  const char c = text[0];
  if (c == ' ' || c == '\t' || c == ',' || c == ';') return 1;
  return text.starts_with("\xc2\xa0") ? 2 : 0;
}

}  // namespace

void split_words(std::string_view line, Words& words, size_t label_at) {
  words.clear();
  while (!line.empty()) {
    if (const size_t separator = separator_at(line)) {
      line.remove_prefix(separator);
      continue;
    }
    const bool is_quoted = line[0] == '"';
    if (is_quoted) line.remove_prefix(1);
    size_t end = 0;
    while (end < line.size() &&
           (is_quoted ? line[end] != '"' : separator_at(line.substr(end)) == 0)) {
      ++end;
    }
    const std::string_view word = trimmed(line.substr(0, end));
    line.remove_prefix(std::min(line.size(), is_quoted ? end + 1 : end));
    const bool is_label = words.size() >= label_at && word.size() == 1 &&
                          line.find_first_not_of(" \t,;") == std::string_view::npos;
    if (is_comment(word) && !is_label) break;
    if (words.size() == kMostNeighbours) refuse("a line has more than {} words", kMostNeighbours);
    if (!word.empty()) words.push_back(word);
  }
}

Words list_words(std::string_view line) {
  Words words;
  split_words(line, words);
  return words;
}

uint32_t list_number(std::string_view word) {
  const auto number = parse_unsigned(word);
  if (!number || *number >= kNone) {
    refuse("\"{}\" is not a whole number from 0 to {}", shortened(word), kNone - 1);
  }
  return static_cast<uint32_t>(*number);
}

bool is_title(const Words& words) {
  return !words.empty() && (words[0][0] < '0' || words[0][0] > '9');
}

std::vector<Words> words_below_titles(const FileSample& sample) {
  std::vector<Words> lines;
  size_t titles = 0;
  for (const std::string& line : sample.lines) {
    Words words = list_words(line);
    if (words.empty() || (lines.empty() && is_title(words) && titles++ < kMostTitleLines)) continue;
    lines.push_back(std::move(words));
  }
  return lines;
}

uint32_t first_number_in(std::span<const Edge> edges, uint32_t vertices, uint32_t usual) {
  const auto uses = [&](uint32_t number) {
    return std::ranges::any_of(
        edges, [&](const Edge& edge) { return edge.source == number || edge.target == number; });
  };
  const bool uses_zero = uses(0);
  return uses_zero == uses(vertices) ? usual : uses_zero ? 0 : 1;
}

bool WordLines::next(size_t label_at) {
  for (std::string_view line; lines_.next(line);) {
    line_ = lines_.number();
    split_words(line, words_, label_at);
    if (!words_.empty()) return true;
  }
  return false;
}

bool WordLines::next_below_titles() {
  for (size_t titles = 0; next(); ++titles) {
    if (!is_title(words_) || titles == kMostTitleLines) return true;
    lines_.warn_of_title();
  }
  return false;
}

}  // namespace graphsieve
