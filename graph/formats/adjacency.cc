#include "graph/formats/adjacency.h"

#include <algorithm>
#include <unordered_map>

#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/neighbour_lists.h"

namespace graphsieve {
namespace {

struct ListLine {
  std::string_view vertex;
  std::string_view neighbours;
};

std::optional<ListLine> split_line(std::string_view line) {
  // A spreadsheet quotes the line for its commas.
  line = trimmed(line);
  if (line.size() > 1 && line.starts_with('"') && line.ends_with('"'))
    line = line.substr(1, line.size() - 2);
  const size_t dash = line.find('-');
  const size_t open = line.find('[');
  const size_t close = line.find(']');
  if (close == std::string_view::npos || dash > open || open > close) return std::nullopt;
  const auto before = list_words(line.substr(0, dash));
  if (before.size() != 1 || !trimmed(line.substr(dash + 1, open - dash - 1)).empty() ||
      !list_words(line.substr(close + 1)).empty()) {
    return std::nullopt;
  }
  return ListLine{before[0], line.substr(open + 1, close - open - 1)};
}

class AdjacencyReader final : public NeighbourListReader {
 public:
  using NeighbourListReader::NeighbourListReader;

 private:
  void read_line(std::string_view line, uint64_t number) override {
    const auto parts = split_line(line);
    if (!parts) refuse("\"{}\" is not a line like 0-[1,2]", shortened(line));
    const uint32_t id = list_number(parts->vertex);
    const uint32_t vertex = builder_.add_vertex({});
    if (!positions_.try_emplace(id, vertex).second) refuse("vertex {} is listed twice", id);
    ids_.push_back(id);
    lines_.push_back(number);
    // Targets are ids until every vertex is known.
    for (const std::string_view word : list_words(parts->neighbours)) {
      builder_.add_edge(vertex, list_number(word), {});
    }
  }

  Graph finish(uint64_t& line) override {
    Graph& graph = builder_.graph();
    for (Edge& edge : graph.edges) {
      const auto found = positions_.find(edge.target);
      if (found == positions_.end()) {
        line = lines_[edge.source];
        refuse("vertex {0} lists vertex {1}, which has no line; add {1}-[] if it should",
               ids_[edge.source], edge.target);
      }
      edge.target = found->second;
    }
    if (!std::ranges::is_sorted(ids_) || ids_.back() + 1 != ids_.size()) {
      for (const uint32_t id : ids_) graph.vertex_names.push_back(std::to_string(id));
    }
    return builder_.finish();
  }

  GraphBuilder builder_;
  std::unordered_map<uint32_t, uint32_t> positions_;
  // Both by position.
  std::vector<uint32_t> ids_;
  std::vector<uint64_t> lines_;
};

bool recognises(const FileSample& sample) {
  const size_t lists = std::ranges::count_if(sample.lines, [](std::string line) {
    // A long line may be cut at the sample's end.
    if (line.find(']') == std::string::npos) line += ']';
    const auto parts = split_line(line);
    return parts && parse_unsigned(parts->vertex);
  });
  return lists != 0 && 2 * lists >= sample.lines.size();
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<AdjacencyReader>(input, options);
}

}  // namespace

const Format kAdjacencyFormat{"adjacency", FormatDirection::undirected, recognises, open};

}  // namespace graphsieve
