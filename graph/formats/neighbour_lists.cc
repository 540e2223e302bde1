#include "graph/formats/neighbour_lists.h"

#include <algorithm>

#include "graph/error.h"
#include "graph/formats/fields.h"

namespace graphsieve {

std::vector<std::string_view> list_words(std::string_view line) {
  std::vector<std::string_view> words;
  while (!line.empty()) {
    const size_t end = std::min(line.size(), line.find_first_of(" \t,;\""));
    const std::string_view word = trimmed(line.substr(0, end));
    if (is_comment(word)) break;
    if (!word.empty()) words.push_back(word);
    line.remove_prefix(std::min(line.size(), end + 1));
  }
  return words;
}

uint32_t list_number(std::string_view word) {
  const auto number = parse_unsigned(word);
  if (!number || *number >= kNone) {
    refuse("\"{}\" is not a whole number from 0 to {}", shortened(word), kNone - 1);
  }
  return static_cast<uint32_t>(*number);
}

bool NeighbourListReader::next(FileRecord& record) {
  record = {};
  const auto attempt = [&](uint64_t line, auto step) {
    if (!record.problem.empty()) return;
    try {
      step(line);
    } catch (const Error& error) {
      record.problem = error.what();
      record.line = line;
    }
  };
  for (std::string_view line; lines_.next(line);) {
    if (list_words(line).empty()) continue;
    if (record.line == 0) record.line = lines_.number();
    attempt(lines_.number(), [&](uint64_t number) { read_line(line, number); });
  }
  if (record.line == 0) return false;
  attempt(record.line, [&](uint64_t& line) { record.graph = finish(line); });

  // Listing an edge from both its ends is the habit; twice from one end is news.
  if (const size_t repeats = merge_repeated_edges(record.graph, true); repeats != 0) {
    lines_.warn(record.line, fmt::format("merged {} neighbour{} that a list repeats", repeats,
                                         repeats == 1 ? "" : "s"));
  }
  if (!options_.directed) merge_repeated_edges(record.graph, false);
  return true;
}

}  // namespace graphsieve
