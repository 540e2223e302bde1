#include "graph/formats/lad.h"

#include <algorithm>

#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/neighbour_lists.h"

namespace graphsieve {
namespace {

class LadReader final : public NeighbourListReader {
 public:
  using NeighbourListReader::NeighbourListReader;

 private:
  void read_line(std::string_view line, uint64_t number) override {
    const auto words = list_words(line);
    if (vertices_ == kNone) {
      if (words.size() != 1) refuse("the first line must hold the number of vertices alone");
      vertices_ = list_number(words[0]);
      return;
    }
    const uint32_t vertex = builder_.add_vertex({});
    if (vertex >= vertices_) refuse("more follows the last of {} vertices", vertices_);
    if (list_number(words[0]) != words.size() - 1) {
      refuse("vertex {} has degree {}, but its line lists {}", vertex, words[0], words.size() - 1);
    }
    for (size_t i = 1; i < words.size(); ++i) {
      const uint32_t target = list_number(words[i]);
      if (target > vertices_) refuse_target(vertex, target);
      if (target == vertices_ && line_beyond_last_ == 0) {
        line_beyond_last_ = number;
        vertex_beyond_last_ = vertex;
      }
      builder_.add_edge(vertex, target, {});
    }
  }

  [[noreturn]] void refuse_target(uint32_t vertex, uint32_t target) const {
    refuse("vertex {} lists vertex {}, but the graph has {} vertices, numbered from 0", vertex,
           target, vertices_);
  }

  // Numbers from 1 show for sure where they make every edge listed from both its ends.
  bool renumber_from_one() {
    std::vector<std::pair<uint32_t, uint32_t>> forward;
    std::vector<std::pair<uint32_t, uint32_t>> backward;
    for (Edge& edge : builder_.graph().edges) {
      forward.emplace_back(edge.source, --edge.target);
      backward.emplace_back(edge.target, edge.source);
    }
    std::ranges::sort(forward);
    std::ranges::sort(backward);
    return forward == backward;
  }

  Graph finish(uint64_t& line) override {
    if (const uint32_t listed = builder_.graph().vertex_count(); listed != vertices_) {
      refuse("the file promises {} vertices, but ends after {}", vertices_, listed);
    }
    if (line_beyond_last_ != 0 && !renumber_from_one()) {
      line = line_beyond_last_;
      refuse_target(vertex_beyond_last_, vertices_);
    }
    return builder_.finish();
  }

  uint32_t vertices_ = kNone;
  GraphBuilder builder_;
  // Of the first list that names the vertex after the last.
  uint64_t line_beyond_last_ = 0;
  uint32_t vertex_beyond_last_ = 0;
};

// A lone number, then lines that nearly all begin with the count of their other words.
bool recognises(const FileSample& sample) {
  const std::vector<Words> lines = words_below_titles(sample);
  if (lines.empty() || lines[0].size() != 1 || !parse_unsigned(lines[0][0])) return false;
  const size_t lists = std::count_if(lines.begin() + 1, lines.end(), [](const Words& words) {
    return parse_unsigned(words[0]) == words.size() - 1;
  });
  return lists != 0 && lines.size() - 1 - lists <= (lists > 2 ? 1 : 0) + lists / 10;
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<LadReader>(input, options);
}

}  // namespace

const Format kLadFormat{.name = "lad",
                        .direction = FormatDirection::undirected,
                        .recognises = recognises,
                        .open = open,
                        .extensions = {".lad"}};

}  // namespace graphsieve
