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
  void read_line(std::string_view line, uint64_t /*number*/) override {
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
      if (target >= vertices_) {
        refuse("vertex {} lists vertex {}, but the graph has {} vertices, numbered from 0", vertex,
               target, vertices_);
      }
      builder_.add_edge(vertex, target, {});
    }
  }

  Graph finish(uint64_t& /*line*/) override {
    if (const uint32_t listed = builder_.graph().vertex_count(); listed != vertices_) {
      refuse("the file promises {} vertices, but ends after {}", vertices_, listed);
    }
    return builder_.finish();
  }

  uint32_t vertices_ = kNone;
  GraphBuilder builder_;
};

// A lone number, then lines that nearly all begin with the count of their other words.
bool recognises(const FileSample& sample) {
  if (sample.extension == ".lad") return true;
  size_t lines = 0;
  size_t lists = 0;
  for (const std::string& line : sample.lines) {
    const auto words = list_words(line);
    if (words.empty()) continue;
    if (lines++ == 0) {
      if (words.size() != 1 || !parse_unsigned(words[0])) return false;
    } else if (parse_unsigned(words[0]) == words.size() - 1) {
      ++lists;
    }
  }
  return lists != 0 && lines - 1 - lists <= 1 + lists / 10;
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<LadReader>(input, options);
}

}  // namespace

const Format kLadFormat{"lad", FormatDirection::undirected, recognises, open};

}  // namespace graphsieve
