#include "graph/formats/graph6.h"

#include <algorithm>
#include <bit>

#include "graph/formats/fields.h"
#include "graph/formats/limits.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/stating_reader.h"

namespace graphsieve {
namespace {

constexpr char kSparseMark = ':';
constexpr char kDirectedMark = '&';
constexpr char kNoMark = '\0';

bool is_digit(char c) { return c >= '?' && c <= '~'; }

// Six to a character, the highest first.
class Bits {
 public:
  explicit Bits(std::string_view text) : text_(text) {}

  uint64_t left() const { return 6 * text_.size() - next_; }
  uint64_t take(int count) {
    if (left() < static_cast<uint64_t>(count))
      refuse("the line ends within its number of vertices");
    uint64_t value = 0;
    for (; count > 0; --count, ++next_) {
      value = value << 1 | ((text_[next_ / 6] - '?') >> (5 - next_ % 6) & 1);
    }
    return value;
  }

 private:
  std::string_view text_;
  uint64_t next_ = 0;
};

// Without a header, or what a spreadsheet puts around a cell. Empty for a comment.
std::string_view code_in(std::string_view line) {
  const size_t start = line.find_first_not_of(" \t\"");
  if (start == std::string_view::npos || is_comment(line.substr(start))) return {};
  line = trimmed(line.substr(start, line.find_last_not_of(" \t\",;") + 1 - start));
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<", ">>digraph6<<"}) {
    if (is_word(line.substr(0, header.size()), header)) line.remove_prefix(header.size());
  }
  return line;
}

char mark_of(std::string_view code) {
  return code[0] == kSparseMark || code[0] == kDirectedMark ? code[0] : kNoMark;
}

// Checks the characters and the length, and leaves `bits` at the first edge.
uint64_t take_vertex_count(std::string_view code, Bits& bits) {
  if (code[0] == ';') refuse("incremental sparse6 is not read; convert it with nauty's copyg -s");
  const char mark = mark_of(code);
  if (mark != kNoMark) code.remove_prefix(1);
  if (const auto* bad = std::ranges::find_if_not(code, is_digit); bad != code.end()) {
    refuse("character {} is not one from ? to ~", bad - code.begin() + (mark == kNoMark ? 1 : 2));
  }
  bits = Bits(code);
  const int tildes = code.starts_with("~~") ? 2 : code.starts_with('~') ? 1 : 0;
  bits.take(6 * tildes);
  const uint64_t vertices = bits.take(tildes == 0 ? 6 : 18 * tildes);
  if (mark == kSparseMark) return vertices;
  check_claimed_vertices(vertices, 0);
  const uint64_t pairs = mark == kNoMark ? vertices * (vertices - 1) / 2 : vertices * vertices;
  if ((pairs + 5) / 6 != bits.left() / 6) {
    refuse("{} vertices need {} characters of edges, but the line has {}", vertices,
           (pairs + 5) / 6, bits.left() / 6);
  }
  return vertices;
}

void add_edge(Graph& graph, uint64_t source, uint64_t target) {
  if (graph.edges.size() == kMostPackedEdges) {
    refuse("the graph has more than {} edges; give it as an edge list", kMostPackedEdges);
  }
  graph.edges.push_back({static_cast<uint32_t>(source), static_cast<uint32_t>(target), 0});
}

void take_sparse_edges(Bits& bits, uint64_t vertices, Graph& graph) {
  const int width = vertices == 0 ? 0 : static_cast<int>(std::bit_width(vertices - 1));
  for (uint64_t current = 0; bits.left() > static_cast<uint64_t>(width);) {
    current += bits.take(1);
    const uint64_t other = bits.take(width);
    // The last character is filled up with bits that lead beyond the vertices.
    if (std::max(current, other) >= vertices) break;
    if (other > current) {
      current = other;
    } else {
      add_edge(graph, other, current);
    }
  }
  if (bits.left() >= 6) refuse("the line is cut short, or names a vertex beyond its {}", vertices);
}

Graph decode(std::string_view code) {
  Bits bits({});
  const uint64_t vertices = take_vertex_count(code, bits);
  const char mark = mark_of(code);
  Graph graph;
  if (mark == kSparseMark) {
    check_claimed_vertices(vertices, bits.left() / (1 + std::bit_width(vertices)));
    take_sparse_edges(bits, vertices, graph);
  } else {
    for (uint64_t row = 0; row < vertices; ++row) {
      for (uint64_t column = 0; column < (mark == kNoMark ? row : vertices); ++column) {
        if (bits.take(1) == 0) continue;
        mark == kNoMark ? add_edge(graph, column, row) : add_edge(graph, row, column);
      }
    }
  }
  graph.tags.resize(vertices == 0 ? 0 : 1);
  graph.vertex_tags.resize(vertices);
  return graph;
}

bool is_title(std::string_view code) { return code.find(' ') != std::string_view::npos; }

class Graph6Reader final : public StatingReader {
 public:
  Graph6Reader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::parallel), lines_(input, options) {}

 private:
  bool read(FileRecord& record) override {
    for (std::string_view line; lines_.next(line);) {
      const std::string_view code = code_in(line);
      if (code.empty()) continue;
      if (titles_left_ != 0 && is_title(code)) {
        --titles_left_;
        lines_.warn_of_title();
        continue;
      }
      titles_left_ = 0;
      record.line = lines_.number();
      record.directed = mark_of(code) == kDirectedMark;
      attempt(record, record.line, [&] { record.graph = decode(code); });
      return true;
    }
    return false;
  }

  LineReader lines_;
  size_t titles_left_ = kMostTitleLines;
};

bool is_well_formed(std::string_view code) {
  try {
    Bits bits({});
    take_vertex_count(code, bits);
    return true;
  } catch (const Error&) {
    return false;
  }
}

// A line that the sample's end has cut cannot be measured, but only large graphs begin so.
bool begins_large_graph(std::string_view code) {
  code.remove_prefix(mark_of(code) == kNoMark ? 0 : 1);
  return code.starts_with('~') && std::ranges::all_of(code, is_digit);
}

template <char kMark>
bool recognises(const FileSample& sample) {
  size_t lines = 0;
  size_t graphs = 0;
  bool is_sure = false;
  for (const std::string& line : sample.lines) {
    const std::string_view code = code_in(line);
    if (code.empty() || (lines == 0 && is_title(code))) continue;
    if (lines++ == 0 && mark_of(code) != kMark) return false;
    if (!is_well_formed(code) && (sample.is_whole || !begins_large_graph(code))) continue;
    ++graphs;
    // CC and CO are graphs of four vertices, but far more often molecules.
    is_sure |= line.size() != 2 || line.find_first_not_of("BCFINOPSlr") != std::string::npos;
  }
  return is_sure && 4 * graphs >= 3 * lines;
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<Graph6Reader>(input, options);
}

}  // namespace

const Format kGraph6Format{.name = "graph6",
                           .direction = FormatDirection::undirected,
                           .recognises = recognises<kNoMark>,
                           .open = open,
                           .extensions = {".g6", ".graph6"}};
const Format kSparse6Format{.name = "sparse6",
                            .direction = FormatDirection::undirected,
                            .recognises = recognises<kSparseMark>,
                            .open = open,
                            .extensions = {".s6", ".sparse6"}};
const Format kDigraph6Format{.name = "digraph6",
                             .direction = FormatDirection::directed,
                             .recognises = recognises<kDirectedMark>,
                             .open = open,
                             .extensions = {".d6", ".digraph6"}};

}  // namespace graphsieve
