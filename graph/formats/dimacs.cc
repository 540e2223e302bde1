#include "graph/formats/dimacs.h"

#include <algorithm>
#include <map>

#include "graph/formats/limits.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/values.h"
#include "graph/formats/word_lines.h"

namespace graphsieve {
namespace {

// Some writers leave out the name of the problem.
bool is_problem_line(const Words& words) {
  return (words.size() == 3 || words.size() == 4) && is_word(words[0], "p") &&
         !is_word(words[1], "cnf") && parse_unsigned(words.back()) &&
         parse_unsigned(words[words.size() - 2]);
}

bool is_remark(const Words& words) { return words[0][0] == 'c' || words[0][0] == 'C'; }

Tag tag_from(const Words& words, size_t first, const std::string& choice) {
  if (words.size() == first) return {};
  Attributes attributes;
  for (size_t i = first; i < words.size(); ++i) {
    add_attribute(attributes, i == first ? "weight" : fmt::format("column {}", i + 1),
                  guess_value(words[i]));
  }
  return tag_choosing_label(std::move(attributes), choice);
}

class DimacsReader final : public StatingReader {
 public:
  DimacsReader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::same), words_(input, options) {}

 private:
  struct Problem {
    uint64_t vertices = 0;
    uint64_t edges = 0;
    GraphBuilder builder;
    // Vertices go by the file's numbers until all are known.
    std::map<uint32_t, Tag> vertex_tags;
    uint32_t highest = 0;
    uint64_t line_of_highest = 0;
  };

  bool read(FileRecord& record) override {
    if (!find_problem_line()) return false;
    record.line = words_.line();
    const Words& words = words_.words();
    Problem problem{*parse_unsigned(words[words.size() - 2]), *parse_unsigned(words.back())};
    while (words_.next()) {
      if (is_problem_line(words)) {
        words_.lines().put_back();
        break;
      }
      if (!is_remark(words)) attempt(record, words_.line(), [&] { read_line(problem, record); });
    }
    uint64_t line = record.line;
    attempt(record, line, [&] { record.graph = finish(problem, line); });
    return true;
  }

  bool find_problem_line() {
    for (size_t titles = 0; words_.next();) {
      const Words& words = words_.words();
      if (is_problem_line(words)) return true;
      if (is_remark(words)) continue;
      if (is_one_of(words[0], {"p", "e", "a", "n"}) || titles++ == kMostTitleLines) {
        stop(words_.line(), "a line `p edge VERTICES EDGES` has to come first");
      }
      words_.lines().warn_of_title();
    }
    return false;
  }

  void read_line(Problem& problem, FileRecord& record) {
    const Words& words = words_.words();
    const auto vertex_at = [&](size_t i) {
      const uint32_t number = list_number(words[i]);
      if (number > problem.highest) {
        problem.highest = number;
        problem.line_of_highest = words_.line();
      }
      return number;
    };
    if (is_one_of(words[0], {"e", "a"})) {
      if (words.size() < 3) refuse("an edge line is `{} FROM TO [WEIGHT]`", words[0]);
      const bool directed = is_word(words[0], "a");
      if (record.directed.value_or(directed) != directed) refuse("it has both `e` and `a` lines");
      record.directed = directed;
      const uint32_t source = vertex_at(1);
      problem.builder.add_edge(source, vertex_at(2), tag_from(words, 3, options().edge_label));
    } else if (is_word(words[0], "n")) {
      if (words.size() < 2) refuse("a vertex line is `n VERTEX WEIGHT`");
      if (!problem.vertex_tags.emplace(vertex_at(1), tag_from(words, 2, options().vertex_label))
               .second) {
        refuse("vertex {} is listed twice", words[1]);
      }
    } else if (!is_one_of(words[0], {"d", "v", "x"})) {  // how the graph was generated
      refuse("a line begins with \"{}\", not with c, p, n, e or a", shortened(words[0]));
    }
  }

  Graph finish(Problem& problem, uint64_t& line) {
    std::vector<Edge>& edges = problem.builder.graph().edges;
    check_claimed_vertices(problem.vertices, edges.size());
    // Writers differ on whether an edge that is listed from both ends counts twice.
    if (edges.size() < problem.edges && 2 * edges.size() != problem.edges) {
      refuse("the header promises {} edges, but the file ends after {}", problem.edges,
             edges.size());
    }
    if (edges.size() > problem.edges && edges.size() != 2 * problem.edges) {
      words_.lines().warn(line, fmt::format("the header promises {} edges, but {} follow",
                                            problem.edges, edges.size()));
    }
    const auto vertices = static_cast<uint32_t>(problem.vertices);
    const bool has_zero =
        problem.vertex_tags.contains(0) || std::ranges::any_of(edges, [](const Edge& edge) {
          return edge.source == 0 || edge.target == 0;
        });
    const uint32_t first = has_zero ? 0 : 1;
    if (problem.highest >= vertices + first) {
      line = std::max(line, problem.line_of_highest);
      refuse("there is no vertex {}: the header has {} vertices, numbered from {}", problem.highest,
             vertices, first);
    }
    for (Edge& edge : edges) {
      edge.source -= first;
      edge.target -= first;
    }
    const Tag untagged;
    for (uint32_t number = first; number < vertices + first; ++number) {
      const auto tag = problem.vertex_tags.find(number);
      problem.builder.add_vertex(tag == problem.vertex_tags.end() ? untagged : tag->second,
                                 has_zero ? "" : std::to_string(number));
    }
    return problem.builder.finish();
  }

  WordLines words_;
};

bool recognises(const FileSample& sample) {
  size_t others = 0;
  for (const std::string& line : sample.lines) {
    const Words words = list_words(line);
    if (is_problem_line(words)) return words.size() == 4 || &line != &sample.lines.back();
    if (!words.empty() && !is_word(words[0], "c") && others++ == kMostTitleLines) return false;
  }
  return false;
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<DimacsReader>(input, options);
}

}  // namespace

const Format kDimacsFormat{.name = "dimacs",
                           .direction = FormatDirection::undirected,
                           .recognises = recognises,
                           .open = open,
                           .has_attributes = true,
                           .extensions = {".dimacs", ".clq", ".col"}};

}  // namespace graphsieve
