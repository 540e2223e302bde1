#include "graph/formats/gspan.h"

#include <algorithm>
#include <unordered_map>

#include "graph/error.h"
#include "graph/formats/fields.h"
#include "graph/formats/limits.h"
#include "graph/formats/line_reader.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/vertex_names.h"

namespace graphsieve {
namespace {

using Fields = std::span<const std::string_view>;

// Splits a line by whatever follows its keyword, and drops the empty cells that spreadsheets add.
Fields split_line(std::string_view line, FieldSplitter& splitter) {
  line = trimmed(line);
  if (is_comment(line.substr(line.starts_with('"') ? 1 : 0))) return {};
  const std::string_view after_keyword =
      line.substr(std::min<size_t>(line.size(), line.find_first_not_of("\"tveTVE ")));
  const bool has_cells = after_keyword.starts_with(',') || after_keyword.starts_with(';');
  Fields fields = splitter.split(line, has_cells ? after_keyword[0] : FieldSplitter::kBlanks);
  while (has_cells && !fields.empty() && fields.back().empty())
    fields = fields.first(fields.size() - 1);
  return fields;
}

// The lower-case letter of a line's first field, or 0 if that is longer.
char keyword_of(Fields fields) {
  const bool is_letter = fields[0].size() == 1 || fields[0] == "t#" || fields[0] == "x:";
  return is_letter ? static_cast<char>(fields[0][0] | 0x20) : '\0';
}

// `#` is a common label, so it starts a comment only past the columns that have a meaning.
Fields without_comment(Fields fields, size_t first_possible) {
  for (size_t i = first_possible; i < fields.size(); ++i) {
    const bool is_label = i == first_possible && i + 1 == fields.size();
    if (!is_label && is_comment(fields[i])) return fields.first(i);
  }
  return fields;
}

// Finds vertices by the ids that the file gives them, which mostly are their positions.
class VertexIds {
 public:
  void clear() {
    count_ = 0;
    if (!positions_.empty()) positions_ = {};
  }

  /// False if the id is taken.
  bool add(std::string_view id) {
    if (positions_.empty() && parse_unsigned(id) != count_) {
      for (uint32_t vertex = 0; vertex < count_; ++vertex)
        positions_[std::to_string(vertex)] = vertex;
    } else if (positions_.empty()) {
      ++count_;
      return true;
    }
    return positions_.try_emplace(std::string(id), count_++).second;
  }

  uint32_t find(std::string_view id) const {
    if (positions_.empty()) {
      const auto position = parse_unsigned(id);
      return position && *position < count_ ? static_cast<uint32_t>(*position) : kNone;
    }
    const auto found = positions_.find(std::string(id));
    return found == positions_.end() ? kNone : found->second;
  }

  /// By position; empty if the ids are the positions.
  std::vector<std::string> names() const {
    std::vector<std::string> names(positions_.size());
    for (const auto& [id, position] : positions_) names[position] = id;
    return names;
  }

 private:
  uint32_t count_ = 0;
  std::unordered_map<std::string, uint32_t> positions_;
};

class GspanReader final : public Reader {
 public:
  GspanReader(Input& input, const ReadOptions& options)
      : lines_(input, options), options_(options) {}

  bool next(FileRecord& record) override {
    record = {};
    if (!begin_graph(record)) {
      report_repeats();
      return false;
    }
    const uint64_t header_line = record.line;
    for (std::string_view line; lines_.next(line);) {
      const Fields fields = split_line(line, splitter_);
      if (fields.empty()) continue;
      if (keyword_of(fields) == 't') {
        lines_.put_back();
        break;
      }
      if (record.problem.empty()) attempt(record, lines_.number(), [&] { read_line(fields); });
    }
    record.graph = builder_.finish();
    if (record.problem.empty()) attempt(record, header_line, [&] { end_graph(record); });
    if (!record.problem.empty()) record.graph = Graph{.id = std::move(record.graph.id)};
    return true;
  }

 private:
  // What the two numbers of a header like `t 16 24` are.
  enum class Numbers { unknown, vertices_and_edges, id_and_vertices };

  // Reads up to the next graph's header, or its first line if it has none. False at the end.
  bool begin_graph(FileRecord& record) {
    vertex_ids_.clear();
    stated_degrees_.clear();
    header_numbers_.reset();
    for (std::string_view line; lines_.next(line);) {
      const Fields fields = split_line(line, splitter_);
      if (fields.empty()) continue;
      record.line = lines_.number();
      const char keyword = keyword_of(fields);
      if (keyword == 't') {
        if (read_header(fields.subspan(1), fields[0].size() > 1)) return true;
      } else if (keyword == 'v' || keyword == 'e' || ++ignored_lines_ > kMostTitleLines) {
        lines_.put_back();
        return true;
      } else {
        lines_.warn(record.line,
                    fmt::format("ignored \"{}\", which is in no graph", shortened(line)));
      }
    }
    return false;
  }

  // False for the closing `t # -1`.
  bool read_header(Fields fields, bool has_hash) {
    std::string& id = builder_.graph().id;
    if (!has_hash && !fields.empty() && fields[0].starts_with('#')) {
      has_hash = true;
      id = trimmed(fields[0].substr(1));
      fields = fields.subspan(1);
    }
    fields = without_comment(fields, id.empty() ? 1 : 0);
    if (!has_hash && fields.size() == 2 && parse_unsigned(fields[0]) && parse_unsigned(fields[1])) {
      header_numbers_ = {*parse_unsigned(fields[0]), *parse_unsigned(fields[1])};
      return true;
    }
    for (const std::string_view field : fields) {
      // A miner's support or a size may follow a number; after a word, they are part of a name.
      if (parse_unsigned(id) && (field == "*" || parse_unsigned(field))) break;
      id.append(id.empty() ? "" : " ").append(field);
    }
    if (id != "-1") return true;
    id.clear();
    return false;
  }

  void read_line(Fields fields) {
    if (splitter_.is_within_quotes()) refuse("a quote is not closed");
    switch (keyword_of(fields)) {
      case 'v':
        return read_vertex(without_comment(fields, 2));
      case 'e':
        return read_edge(without_comment(fields, 3));
      case 'x':  // where a mined pattern occurs
        return;
      default:
        refuse("a line begins with \"{}\", not with t, v or e", shortened(fields[0]));
    }
  }

  void read_vertex(Fields fields) {
    const bool has_degree = fields.size() == 4 && parse_unsigned(fields[3]);
    if (fields.size() < 2 || (fields.size() > 3 && !has_degree)) {
      refuse("a vertex line is `v ID [LABEL [DEGREE]]`; put a label with spaces in quotes");
    }
    if (!vertex_ids_.add(fields[1])) refuse("vertex {} is listed twice", shortened(fields[1]));
    if (has_degree) stated_degrees_.push_back(*parse_unsigned(fields[3]));
    builder_.add_vertex(fields.size() > 2 ? Tag(fields[2]) : Tag());
  }

  void read_edge(Fields fields) {
    if (fields.size() < 3 || fields.size() > 4) {
      refuse("an edge line is `e FROM TO [LABEL]`; put a label with spaces in quotes");
    }
    const auto end_at = [&](std::string_view id) {
      const uint32_t vertex = vertex_ids_.find(id);
      if (vertex != kNone) return vertex;
      const Graph& graph = builder_.graph();
      refuse("edge {}-{} names vertex {}, which is not among the {} vertices of {}",
             shortened(fields[1]), shortened(fields[2]), shortened(id), graph.vertex_count(),
             graph.id.empty() ? "its graph" : "graph \"" + shortened(graph.id) + '"');
    };
    const uint32_t source = end_at(fields[1]);
    builder_.add_edge(source, end_at(fields[2]), fields.size() > 3 ? Tag(fields[3]) : Tag());
  }

  void end_graph(FileRecord& record) {
    Graph& graph = record.graph;
    graph.vertex_names = vertex_ids_.names();
    const size_t listed = graph.edges.size();
    if (merged_.empty()) first_repeat_line_ = record.line;
    merged_.merge_repeats(graph, options_.directed);
    if (header_numbers_) settle_header_numbers(graph, listed);
    if (!stated_degrees_.empty() && !has_doubted_degrees_) check_degrees(graph, record.line);
  }

  // The first graph that fits one reading settles it for the file.
  void settle_header_numbers(Graph& graph, size_t listed_edges) {
    const auto [first, second] = *header_numbers_;
    const size_t vertices = graph.vertex_count();
    const bool fits_counts =
        first == vertices && (second == listed_edges || second == graph.edges.size());
    if (numbers_ != Numbers::id_and_vertices && fits_counts) {
      numbers_ = Numbers::vertices_and_edges;
    } else if (numbers_ != Numbers::vertices_and_edges && second == vertices &&
               (numbers_ != Numbers::unknown || first != vertices || first <= 1)) {
      numbers_ = Numbers::id_and_vertices;
      graph.id = std::to_string(first);
    } else {
      refuse("the header `t {} {}` does not fit the {} vertices and {} edges that follow", first,
             second, vertices, listed_edges);
    }
  }

  void check_degrees(const Graph& graph, uint64_t line) {
    // Writers differ on loops and directions, so the sum need only lie within their ways to count.
    uint64_t stated = 0;
    for (const uint64_t degree : stated_degrees_) stated += degree;
    if (stated >= graph.edges.size() && stated <= 2 * graph.edges.size()) return;
    has_doubted_degrees_ = true;
    lines_.warn(line, "the column after the vertex labels is not the degree; it is ignored");
  }

  void report_repeats() {
    if (!merged_.empty())
      lines_.warn(first_repeat_line_, merged_.message(" in this and later graphs"));
    merged_ = {};
  }

  LineReader lines_;
  const ReadOptions& options_;
  FieldSplitter splitter_;
  GraphBuilder builder_;
  VertexIds vertex_ids_;
  std::vector<uint64_t> stated_degrees_;
  std::optional<std::pair<uint64_t, uint64_t>> header_numbers_;

  Numbers numbers_ = Numbers::unknown;
  size_t ignored_lines_ = 0;
  bool has_doubted_degrees_ = false;
  MergedEdges merged_;
  uint64_t first_repeat_line_ = 0;
};

bool recognises(const FileSample& sample) {
  FieldSplitter splitter;
  size_t headers = 0;
  size_t vertices = 0;
  size_t edges = 0;
  for (const std::string& line : sample.lines) {
    const Fields fields = split_line(line, splitter);
    const char keyword = fields.size() < 2 ? '\0' : keyword_of(fields);
    headers += keyword == 't' ? 1 : 0;
    vertices += keyword == 'v' ? 1 : 0;
    edges += keyword == 'e' ? 1 : 0;
  }
  return headers + vertices != 0 && 2 * (headers + vertices + edges) > sample.lines.size();
}

bool is_line_break(char c) { return c == '\n' || c == '\r'; }

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<GspanReader>(input, options);
}

}  // namespace

const Format kGspanFormat{"gspan", FormatDirection::open, recognises, open};

void add_gspan_losses(const Graph& graph, bool directed, std::set<std::string>& losses) {
  const auto check_text = [&](std::string_view text) {
    if (std::ranges::any_of(text, is_line_break)) losses.insert("line breaks");
  };
  for (const Tag& tag : graph.tags) {
    if (!tag.attributes().empty()) losses.insert("attributes");
    check_text(tag.label().value_or(""));
  }
  std::ranges::for_each(graph.vertex_names, check_text);
  if (!graph.properties.empty()) losses.insert("properties");
  if (graph.id == "-1") losses.insert("the id -1");
  if (directed) losses.insert("the direction (read it with --directed)");
  if (!graph.vertex_names.empty() && !tell_vertices_apart(graph.vertex_names)) {
    losses.insert(kUnfitNames);
  }
  // Edges that differ in attributes alone come out alike.
  Graph written{.vertex_tags = graph.vertex_tags, .edges = graph.edges};
  TagInterner labels;
  std::vector<uint32_t> numbers;
  for (const Tag& tag : graph.tags) numbers.push_back(labels.intern(Tag(tag.label())));
  for (Edge& edge : written.edges) edge.tag = numbers[edge.tag];
  if (merge_repeated_edges(written, directed) != 0) {
    losses.insert("parallel edges of one label (they merge when it is read)");
  }
}

void write_gspan(const Graph& graph, std::string& out) {
  const auto field = [](std::string_view text) {
    std::string one_line(text);
    std::ranges::replace_if(one_line, is_line_break, ' ');
    return ' ' + quoted_if_needed(one_line, FieldSplitter::kBlanks);
  };
  const auto label = [&](uint32_t tag) {
    const auto text = graph.tags[tag].label();
    return (text ? field(*text) : "") + '\n';
  };
  const bool has_names = tell_vertices_apart(graph.vertex_names);
  const auto id = [&](uint32_t vertex) {
    return field(has_names ? graph.vertex_names[vertex] : std::to_string(vertex));
  };
  out += "t #" + field(graph.id) + '\n';
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    out += 'v' + id(vertex) + label(graph.vertex_tags[vertex]);
  }
  for (const Edge& edge : graph.edges)
    out += 'e' + id(edge.source) + id(edge.target) + label(edge.tag);
}

}  // namespace graphsieve
