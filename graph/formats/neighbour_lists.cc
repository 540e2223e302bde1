#include "graph/formats/neighbour_lists.h"

#include "graph/formats/limits.h"
#include "graph/formats/stating_reader.h"

namespace graphsieve {

bool NeighbourListReader::next(FileRecord& record) {
  record = {};
  size_t titles = 0;
  Words words;
  for (std::string_view line; lines_.next(line);) {
    split_words(line, words);
    if (words.empty()) continue;
    if (record.line == 0 && is_title(words) && titles++ < kMostTitleLines) {
      lines_.warn_of_title();
      continue;
    }
    if (record.line == 0) record.line = lines_.number();
    attempt(record, lines_.number(), [&] { read_line(line, lines_.number()); });
  }
  if (record.line == 0) return false;
  attempt(record, record.line, [&] { record.graph = finish(record.line); });

  // Listing an edge from both its ends is the habit; twice from one end is news.
  if (const size_t repeats = merge_repeated_edges(record.graph, true); repeats != 0) {
    lines_.warn(record.line,
                fmt::format("merged {} that a list repeats", so_many(repeats, "neighbour")));
  }
  if (!options_.directed) merge_repeated_edges(record.graph, false);
  return true;
}

}  // namespace graphsieve
