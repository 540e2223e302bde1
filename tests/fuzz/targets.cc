#include "tests/fuzz/targets.h"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "graph/error.h"
#include "graph/formats/encoding.h"
#include "graph/formats/format.h"
#include "graph/formats/graphml_writer.h"
#include "graph/formats/json.h"
#include "graph/formats/line_reader.h"
#include "graph/pattern_text.h"

namespace graphsieve::testing {
namespace {

// A few bytes of sparse6 or DIMACS make a graph that takes long to write.
constexpr uint32_t kLargestGraphWritten = 300;

void require(bool holds, std::string_view promise) {
  if (!holds) throw std::logic_error("broken: " + std::string(promise));
}

// Protocol Buffers refuses any other text.
void check_text(std::string_view text) { require(is_utf8(text), "all text is UTF-8"); }

void check_attributes(const Attributes& attributes) {
  std::set<std::string_view> keys;
  for (const Attribute& attribute : attributes) {
    require(keys.insert(attribute.key).second, "keys are distinct");
    check_text(attribute.key);
    if (const auto* text = std::get_if<std::string>(&attribute.value)) check_text(*text);
  }
}

void check_graph(const Graph& graph) {
  check_text(graph.id);
  check_text(graph.source.text);
  check_attributes(graph.properties);
  std::ranges::for_each(graph.vertex_names, check_text);
  require(graph.vertex_names.empty() || graph.vertex_names.size() == graph.vertex_count(),
          "each vertex has a name, or none has");
  for (const Tag& tag : graph.tags) {
    check_text(tag.label().value_or(""));
    check_attributes(tag.attributes());
  }
  require(graph.vertex_tags.empty() || std::ranges::max(graph.vertex_tags) < graph.tags.size(),
          "a vertex has a tag");
  for (const Edge& edge : graph.edges) {
    require(edge.tag < graph.tags.size(), "an edge has a tag");
    require(std::max(edge.source, edge.target) < graph.vertex_count(), "an edge has its ends");
  }
}

std::string line_of(const Graph& graph) {
  std::string line;
  write_json_line(graph, true, line);
  return line;
}

void check_reads_back(const Graph& graph, std::string_view format, const std::string& text) {
  Input input = Input::from_bytes("export", text);
  const ReadOptions options{.directed = true};
  FileRecord record;
  try {
    format_named(format).open(input, options)->next(record);
  } catch (const Error& error) {
    record.problem = error.what();
  }
  // A key may outgrow its limit by what an export puts before it.
  if (record.problem.find("is longer than") != std::string::npos) return;
  require(line_of(record.graph) == line_of(graph),
          "it reads back as written: " + record.problem + text);
}

void check_exports(const Graph& graph) {
  if (graph.vertex_count() > kLargestGraphWritten) return;
  if (graph.source.format == SourceText::Format::none) {
    std::set<std::string> losses;
    GraphmlWriter writer(true, losses);
    std::string body;
    writer.write(graph, body);
    const std::string text = writer.head() + body + std::string(GraphmlWriter::kTail);
    if (losses.empty()) check_reads_back(graph, "graphml", text);
  }
  if (graph.source.format != SourceText::Format::smarts)
    check_reads_back(graph, "jsonl", line_of(graph));
}

// The length chooses among the flags, so that a seed stays a plain file.
ReadOptions options_for(std::string_view bytes) {
  ReadOptions options{.directed = bytes.size() % 2 == 0, .warn = check_text};
  options.overrides_direction = bytes.size() % 3 == 0;
  if (bytes.size() % 5 == 0) options.vertex_label = options.edge_label = "weight";
  if (bytes.size() % 11 == 0) options.has_header = bytes.size() % 2 == 0;
  if (bytes.size() % 13 == 0) options.id_column = options.target_column = "3";
  return options;
}

// Form feeds part the file from its companions, each of which begins with a line of its name.
bool read_file(std::string_view bytes, std::string_view format, const std::string& name = "file") {
  // A few bytes of zstd make megabytes, which would slow every target to what `text` covers.
  if (bytes.find("\x28\xb5\x2f\xfd") != std::string_view::npos) return false;
  ReadOptions options = options_for(bytes);
  options.open_companion = [bytes](const std::string& path) -> std::optional<Input> {
    const size_t mark = bytes.find('\f' + path + '\n');
    if (mark == std::string_view::npos) return std::nullopt;
    const std::string_view rest = bytes.substr(mark + path.size() + 2);
    return Input::from_bytes(path, std::string(rest.substr(0, rest.find('\f'))));
  };
  if (options.open_companion("vertices")) options.vertex_table = "vertices";
  const bool has_companions = format == "tu" || format == "edgelist";
  Input input = Input::from_bytes(
      name, std::string(has_companions ? bytes.substr(0, bytes.find('\f')) : bytes));
  bool has_graph = false;
  try {
    const auto reader = (format.empty() ? detect_format(input, options) : format_named(format))
                            .open(input, options);
    reader->traits();
    for (FileRecord record; reader->next(record);) {
      check_text(record.problem);
      check_graph(record.graph);
      if (!record.problem.empty()) continue;
      if (!has_graph) check_exports(record.graph);
      has_graph = true;
    }
  } catch (const Error& error) {
    check_text(error.what());
  }
  return has_graph;
}

FuzzTarget reader_of(const std::vector<std::string_view>& formats) {
  return [formats](std::string_view bytes) {
    bool has_graph = false;
    for (const std::string_view format : formats) has_graph |= read_file(bytes, format);
    return has_graph;
  };
}

// Unpacking, decoding, and cutting into lines.
bool read_lines(std::string_view bytes) {
  Input input = Input::from_bytes("file", std::string(bytes));
  const ReadOptions options;
  try {
    LineReader reader(input, options);
    for (std::string_view line; reader.next_piece(line, 16);) {
      check_text(line);
      require(line.find_first_of("\r\n") == std::string_view::npos, "a line has no line end");
    }
    return true;
  } catch (const Error&) {
    return false;
  }
}

bool parse_pattern(std::string_view bytes) {
  const auto style = static_cast<EdgeStyle>(bytes.size() % 3);
  bool is_pattern = false;
  try {
    const Pattern pattern = parse_pattern_text(bytes, style).pattern;
    is_pattern = true;
    require(pattern.vertex_count() != 0, "a pattern has a vertex");
    require(std::ranges::max(pattern.vertex_predicates) < pattern.predicates.size(),
            "a vertex has a predicate");
    for (const Edge& edge : pattern.edges) {
      require(edge.tag < pattern.predicates.size(), "an edge has a predicate");
      require(std::max(edge.source, edge.target) < pattern.vertex_count(), "an edge has its ends");
    }
    // Protocol Buffers lets no other text in.
    if (is_utf8(bytes)) check_graph(parse_graph_text(bytes, style));
  } catch (const PatternTextError& error) {
    require(error.offset() <= bytes.size(), "a fault lies within the text");
    if (is_utf8(bytes)) check_text(error.what());
  }
  return is_pattern;
}

}  // namespace

const std::map<std::string, FuzzTarget>& fuzz_targets() {
  static const std::map<std::string, FuzzTarget> targets{
      {"arg", reader_of({"arg", "arg-labelled"})},
      {"detection", reader_of({""})},
      {"dimacs", reader_of({"dimacs"})},
      {"edgelist", reader_of({"edgelist"})},
      {"gml", reader_of({"gml"})},
      {"graph6", reader_of({"graph6"})},
      {"graphml", reader_of({"graphml"})},
      {"gspan", reader_of({"gspan"})},
      {"json", reader_of({"json", "jsonl"})},
      {"lists", reader_of({"lad", "adjacency", "grf", "ri"})},
      {"molecules", reader_of({"smiles", "smarts", "sdf"})},
      {"pattern", parse_pattern},
      {"text", read_lines},
      {"tu", [](std::string_view bytes) { return read_file(bytes, "tu", "S_A.txt"); }},
  };
  return targets;
}

}  // namespace graphsieve::testing
