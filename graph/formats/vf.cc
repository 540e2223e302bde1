#include "graph/formats/vf.h"

#include <utility>

#include "graph/formats/named_graph.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/word_lines.h"

namespace graphsieve {
namespace {

class VfReader final : public StatingReader {
 public:
  VfReader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::parallel_unless_opposite), words_(input, options) {}

 private:
  bool read(FileRecord& record) override {
    if (std::exchange(is_read_, true) || !words_.next_below_titles()) return false;
    record.line = words_.line();
    attempt(record, words_.line(), [&] {
      const uint32_t vertices = count_of("vertices");
      read_vertices(vertices);
      for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
        if (!words_.next())
          refuse("the file ends before the edges of vertex {} of {}", vertex, vertices);
        read_edges(count_of("a vertex's edges"));
      }
      if (words_.next()) refuse("more follows the edges of the last of {} vertices", vertices);
    });
    graph_.finish(record);
    return true;
  }

  uint32_t count_of(const char* things) const {
    const Words& words = words_.words();
    if (words.size() != 1) refuse("the number of {} should stand alone on this line", things);
    return list_number(words[0]);
  }

  void read_vertices(uint32_t vertices) {
    const Words& words = words_.words();
    for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
      if (!words_.next(1))
        refuse("the file promises {} vertices, but ends after {}", vertices, vertex);
      if (words.size() > 2)
        refuse("a vertex line is `ID [LABEL]`; put a label with blanks in quotes");
      graph_.add_vertex(words[0], words.size() == 2 ? Tag(words[1]) : Tag(), words_.line());
    }
  }

  void read_edges(uint32_t edges) {
    const Words& words = words_.words();
    for (uint32_t edge = 0; edge < edges; ++edge) {
      if (!words_.next(2))
        refuse("a vertex promises {} edges, but the file ends after {}", edges, edge);
      if (words.size() < 2 || words.size() > 3) {
        refuse("edge {} of {} is not a line `FROM TO [LABEL]`", edge + 1, edges);
      }
      graph_.add_edge(words[0], words[1], words.size() == 3 ? Tag(words[2]) : Tag(), words_.line());
    }
  }

  WordLines words_;
  NamedGraph graph_;
  bool is_read_ = false;
};

// A number, so many lines with rising ids, and a lone number.
bool recognises(const FileSample& sample) {
  const std::vector<Words> lines = words_below_titles(sample);
  // The binary files of the same solvers are sometimes called so too.
  if (sample.extension == ".grf") return !lines.empty() && parse_unsigned(lines[0][0]);
  if (lines.size() < 3 || lines[0].size() != 1) return false;
  const uint64_t vertices = parse_unsigned(lines[0][0]).value_or(0);
  const uint64_t first = parse_unsigned(lines[1][0]).value_or(2);
  if (vertices == 0 || first > 1) return false;
  for (size_t line = 1; line < lines.size(); ++line) {
    if (line > vertices) return lines[line].size() == 1;
    if (lines[line].size() != 2 || parse_unsigned(lines[line][0]) != first + line - 1) return false;
  }
  return sample.lines.size() == kSampleLines;
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<VfReader>(input, options);
}

}  // namespace

const Format kVfFormat{"grf", FormatDirection::directed, recognises, open};

}  // namespace graphsieve
