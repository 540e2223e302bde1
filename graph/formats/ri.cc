#include "graph/formats/ri.h"

#include <algorithm>
#include <utility>

#include "graph/formats/limits.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/word_lines.h"

namespace graphsieve {
namespace {

// `#name` begins a graph. A lone # is a label, and with a blank after it, a comment.
std::optional<std::string_view> name_in(std::string_view line) {
  line = trimmed(line);
  if (line.starts_with('"')) line.remove_prefix(1);
  line = line.substr(0, line.find_last_not_of("\",; \t") + 1);
  if (line.size() < 2 || line[0] != '#' || line[1] == ' ' || line[1] == '\t') return std::nullopt;
  return line.substr(1);
}

class RiReader final : public StatingReader {
 public:
  RiReader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::parallel_unless_opposite), lines_(input, options) {}

 private:
  bool read(FileRecord& record) override {
    if (!begin_graph(record)) return false;
    attempt(record, line_, [&] { read_graph(record); });
    // The next graph begins at its name.
    while (!record.problem.empty() && next_words(SIZE_MAX)) {
    }
    return true;
  }

  // Reads up to the number of vertices.
  bool begin_graph(FileRecord& record) {
    for (std::string_view line; lines_.next(line);) {
      line_ = lines_.number();
      if (const auto name = name_in(line)) {
        record.graph.id = *name;
        record.line = line_;
        continue;
      }
      split_words(line, words_);
      if (words_.empty()) continue;
      if (is_title(words_) && record.line == 0 && titles_left_ != 0) {
        --titles_left_;
        lines_.warn_of_title();
        continue;
      }
      titles_left_ = 0;
      if (record.line == 0) record.line = line_;
      return true;
    }
    if (record.line != 0) record.problem = "the file ends after a graph's name";
    return record.line != 0;
  }

  // False at the end of the file, and at the next graph's name.
  bool next_words(size_t label_at) {
    for (std::string_view line; lines_.next(line);) {
      line_ = lines_.number();
      if (name_in(line)) {
        lines_.put_back();
        return false;
      }
      split_words(line, words_, label_at);
      if (!words_.empty()) return true;
    }
    return false;
  }

  uint32_t count_of(const char* things) const {
    if (words_.size() != 1 || !parse_unsigned(words_[0])) {
      refuse("the number of {} should stand alone on this line", things);
    }
    return list_number(words_[0]);
  }

  void read_graph(FileRecord& record) {
    GraphBuilder builder;
    const uint32_t vertices = count_of("vertices");
    for (uint32_t vertex = 0; vertex < vertices; ++vertex) {
      if (!next_words(0))
        refuse("the graph promises {} vertices, but ends after {}", vertices, vertex);
      if (words_.size() != 1) {
        refuse("the label of vertex {} of {} is not one word; put one with blanks in quotes",
               vertex, vertices);
      }
      builder.add_vertex(Tag(words_[0]));
    }
    if (!next_words(SIZE_MAX)) refuse("the graph ends before its number of edges");
    const uint32_t edges = count_of("edges");
    for (uint32_t edge = 0; edge < edges; ++edge) {
      if (!next_words(2)) refuse("the graph promises {} edges, but ends after {}", edges, edge);
      if (words_.size() < 2 || words_.size() > 3) refuse("an edge line is `FROM TO [LABEL]`");
      const uint32_t source = list_number(words_[0]);
      const uint32_t target = list_number(words_[1]);
      if (std::max(source, target) > vertices) {
        refuse("edge {}-{} names vertex {}, but the graph has {} vertices", source, target,
               std::max(source, target), vertices);
      }
      builder.add_edge(source, target, words_.size() == 3 ? Tag(words_[2]) : Tag());
    }
    if (next_words(SIZE_MAX)) {
      if (words_.size() != 1) refuse("more follows the last of {} edges", edges);
      lines_.put_back();
    }
    line_ = record.line;
    if (first_number_in(builder.graph().edges, vertices, 0) == 1) number_from_one(builder.graph());
    builder.graph().id = record.graph.id;
    record.graph = builder.finish();
  }

  void number_from_one(Graph& graph) {
    for (Edge& edge : graph.edges) {
      --edge.source;
      --edge.target;
    }
    if (std::exchange(has_told_numbering_, true)) return;
    lines_.warn(line_, "the vertices are read as numbered from 1, as an edge names the last so");
  }

  LineReader lines_;
  Words words_;
  uint64_t line_ = 0;
  size_t titles_left_ = kMostTitleLines;
  bool has_told_numbering_ = false;
};

// A number, so many lone words, a number, and pairs.
bool has_ri_content(const FileSample& sample) {
  const std::vector<Words> lines = words_below_titles(sample);
  if (lines.size() < 3 || lines[0].size() != 1) return false;
  const uint64_t vertices = parse_unsigned(lines[0][0]).value_or(0);
  if (vertices == 0 || vertices >= kNone) return false;
  const size_t lone =
      std::ranges::find_if(lines, [](const Words& words) { return words.size() != 1; }) -
      lines.begin();
  if (lone < lines.size()) {
    return lone == vertices + 2 && parse_unsigned(lines[lone - 1][0]) && lines[lone].size() <= 3;
  }
  // The sample ends among the labels, or the graph has no edge. Then its name has to show it.
  const size_t start = sample.bytes.starts_with("\xef\xbb\xbf") ? 3 : 0;
  return name_in(sample.bytes.substr(start, 2)).has_value();
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<RiReader>(input, options);
}

}  // namespace

const Format kGfuFormat{
    .name = "gfu", .direction = FormatDirection::undirected, .open = open, .extensions = {".gfu"}};
const Format kGfdFormat{
    .name = "gfd", .direction = FormatDirection::directed, .open = open, .extensions = {".gfd"}};
const Format kGeuFormat{
    .name = "geu", .direction = FormatDirection::undirected, .open = open, .extensions = {".geu"}};
const Format kGedFormat{
    .name = "ged", .direction = FormatDirection::directed, .open = open, .extensions = {".ged"}};
const Format kRiFormat{"ri", FormatDirection::open, has_ri_content, open};

}  // namespace graphsieve
