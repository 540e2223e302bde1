#include "graph/formats/edge_list.h"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "graph/formats/edge_layout.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/table_columns.h"
#include "graph/formats/values.h"
#include "graph/formats/vertex_table.h"

namespace graphsieve {
namespace {

using Row = TextTable::Row;

// As SNAP and KONECT say it.
std::optional<bool> direction_in_comments(const TextTable& table) {
  for (const std::string& comment : table.comments()) {
    const std::string words = plain_name(comment);
    if (words.starts_with("directedgraph") || words == "directed") return true;
    if (words.starts_with("undirectedgraph") || words == "undirected") return false;
    if (comment.starts_with("% asym ")) return true;
    if (comment.starts_with("% sym ")) return false;
  }
  return std::nullopt;
}

// Whether a name in one column is in another row's other column, as in most graphs.
bool share_a_name(std::span<const Row> rows, size_t one, size_t other) {
  std::set<std::string_view> names;
  for (const Row& row : rows) {
    if (row.at(one) != row.at(other)) names.insert(row.at(one));
  }
  names.erase("");
  return std::ranges::any_of(rows, [&](const Row& row) { return names.contains(row.at(other)); });
}

// As in `ann knows bob`.
bool has_label_between_ends(const EdgeLayout& layout) {
  const auto is_triple = [](const Row& row) {
    return row.cells.size() == 3 && !is_number(row.at(1));
  };
  return !layout.names_ends && !layout.direction && std::ranges::all_of(layout.rows, is_triple) &&
         share_a_name(layout.rows, 0, 2) && !share_a_name(layout.rows, 0, 1);
}

// Tables that would pass for edge lists and are none. Empty if it is none of them.
std::string_view other_table(const TextTable& table, const EdgeLayout& layout) {
  for (const std::string& comment : table.comments()) {
    if (plain_name(comment).starts_with("matrixmarket")) return "a Matrix Market file";
    if (comment.starts_with("% bip ")) return "a graph that numbers each of its two sides from 1";
  }
  if (layout.names_ends || table.sample().empty()) return {};
  const Row& first = table.sample()[layout.titles];
  if (is_id_name(first.at(0)) &&
      (!layout.header.empty() || is_one_of(first.at(1), {"label", "type", "name"}))) {
    return "a table of vertices, which goes with --vertex-table";
  }
  const auto is_matrix_row = [&](const Row& row) {
    const size_t names = layout.header.empty() ? 0 : 1;
    const auto is_bit = [](const std::string& cell) { return cell == "0" || cell == "1"; };
    return row.cells.size() == layout.rows.size() + names &&
           std::all_of(row.cells.begin() + names, row.cells.end(), is_bit);
  };
  if (layout.rows.size() > 2 && std::ranges::all_of(layout.rows, is_matrix_row)) {
    return "an adjacency matrix";
  }
  return {};
}

// What two names have in common if one may be a slip for the other: Anna and anna, 7 and 07 or 7.0.
std::string likeness_of(const std::string& name) {
  const auto number = is_number(name) ? parse_number(name) : std::nullopt;
  if (!number) return lowercase(name);
  return std::visit([](const auto& held) { return fmt::format("{}", held); }, *number);
}

// By their first bytes in UTF-8: the combining marks, and the Latin letters beyond ASCII.
bool has_accent_apart(const std::string& name) { return name.find('\xcc') != std::string::npos; }
bool has_accented_letter(const std::string& name) {
  return name.find_first_of("\xc3\xc4\xc5") != std::string::npos;
}

class EdgeListReader final : public StatingReader {
 public:
  EdgeListReader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::same), table_(input, options) {}

 private:
  bool read(FileRecord& record) override {
    if (std::exchange(is_read_, true) || table_.sample().empty()) return false;
    const bool has_doubtful_vertex =
        !options().vertex_table.empty() && read_vertex_table(options(), names_, builder_);
    listed_vertices_ = names_.size();
    record.line = table_.sample()[0].line;
    record.directed = direction_in_comments(table_);
    std::optional<TagColumns> columns;
    attempt(record, record.line, [&] { columns = lay_out(); });
    for (Cells cells; record.problem.empty() && table_.next(cells);) {
      attempt(record, table_.line(), [&] { read_edge(cells, *columns, record); });
    }
    attempt(record, record.line, [&] { doubt_first_row(); });
    // The file is one graph, so nothing is left to read.
    if (!record.problem.empty()) stop(record.line, record.problem);
    if (names_.size() == 0) return false;
    columns->warn_of_doubts(table_);
    if (!options().vertex_table.empty()) doubt_vertex_table(has_doubtful_vertex);
    doubt_names();
    // Among edges that have a direction, one that has none runs both ways.
    for (const Edge& edge : two_way_edges_) {
      if (record.directed == true && edge.source != edge.target)
        builder_.graph().edges.push_back({edge.target, edge.source, edge.tag});
    }
    while (builder_.graph().vertex_count() < names_.size()) builder_.add_vertex({});
    record.graph = builder_.finish();
    record.graph.vertex_names = std::move(names_).take();
    drop_positional_names(record.graph.vertex_names);
    return true;
  }

  TagColumns lay_out() {
    layout_ = EdgeLayout::of(table_, options());
    const std::string_view other = other_table(table_, layout_);
    if (!other.empty() && options().source_column.empty()) {
      refuse("this looks like {}; if it is an edge list, say --source-column 1", other);
    }
    table_.skip(layout_.rows_above_edges, layout_.titles);
    const std::vector<std::string>& header = layout_.header;
    if (!layout_.names_ends && !options().has_header && header.size() > layout_.target) {
      table_.warn(
          table_.line(),
          fmt::format(R"(read as a header, with edges from "{}" to "{}" (see --no-header, )"
                      "--source-column and --target-column)",
                      shortened(header[layout_.source]), shortened(header[layout_.target])));
    }
    if (has_label_between_ends(layout_)) {
      table_.warn(layout_.rows[0].line,
                  "column 2 is read as the target; if it is the label, say --target-column 3");
    }
    std::vector<size_t> others{layout_.source, layout_.target};
    if (layout_.direction) others.push_back(*layout_.direction);
    if (!header.empty() && header[0].empty()) others.push_back(0);
    return {header, others, layout_.rows, options().edge_label, table_.separator()};
  }

  void read_edge(Cells cells, TagColumns& columns, FileRecord& record) {
    if (table_.has_open_quote()) refuse("a quote is not closed");
    // Files that were joined repeat their header.
    if (std::ranges::equal(cells, layout_.header)) return;
    const uint32_t source = vertex_in(cells, layout_.source);
    const uint32_t target = vertex_in(cells, layout_.target);
    builder_.add_edge(source, target, columns.tag_of(cells, table_.line()));
    if (!layout_.direction) return;
    const auto directed =
        *layout_.direction < cells.size() ? direction_in(cells[*layout_.direction]) : std::nullopt;
    if (!directed) refuse("column {} does not give the edge's direction", *layout_.direction + 1);
    if (!options().overrides_direction && record.directed.value_or(*directed) != *directed) {
      refuse("some edges have a direction and some have none; say --directed or --undirected");
    }
    record.directed = record.directed.value_or(false) || *directed;
    if (!*directed && options().directed) two_way_edges_.push_back(builder_.graph().edges.back());
  }

  uint32_t vertex_in(Cells cells, size_t column) {
    if (column >= cells.size() || cells[column].empty()) {
      refuse("the row has no vertex in column {}; one without edges belongs in a --vertex-table",
             column + 1);
    }
    const uint32_t known = names_.size();
    const uint32_t vertex = names_.number_of(cells[column]);
    if (vertex == known && layout_.is_numbered && !has_doubted_word_ &&
        !parse_unsigned(cells[column]) && !is_number(cells[column])) {
      has_doubted_word_ = true;
      table_.warn(table_.line(), fmt::format("\"{}\" is read as a vertex, though most are numbers",
                                             shortened(cells[column])));
    }
    return vertex;
  }

  // Only the whole file shows that a first row may be a header after all.
  void doubt_first_row() {
    const std::vector<Edge>& edges = builder_.graph().edges;
    if (options().has_header || !layout_.header.empty() || edges.size() < 3) return;
    const Row& first = layout_.rows[0];
    const auto is_apart = [&](const Edge& edge) {
      return edge.source != edges[0].source && edge.target != edges[0].source &&
             edge.source != edges[0].target && edge.target != edges[0].target;
    };
    const auto vertices = parse_unsigned(first.at(0));
    const auto is_counted = [&](const std::string& name) {
      return name == first.at(1) || parse_unsigned(name).value_or(UINT64_MAX) <= *vertices;
    };
    if (vertices && parse_unsigned(first.at(1)) == edges.size() - 1 &&
        std::ranges::all_of(names_.names(), is_counted)) {
      const char* doubt = "the first row may give the numbers of vertices and edges";
      // In a small file that is as likely to be chance.
      if (edges.size() > 10)
        refuse("{}; say --header if so, and --no-header if it is an edge", doubt);
      table_.warn(first.line, fmt::format("{}, but is read as an edge; see --header", doubt));
    } else if (!is_number(first.at(0)) && names_.size() < 2 * edges.size() &&
               std::all_of(edges.begin() + 1, edges.end(), is_apart)) {
      table_.warn(
          first.line,
          fmt::format(R"(read as an edge from "{}" to "{}"; if it is a header, say --header)",
                      shortened(first.at(layout_.source)), shortened(first.at(layout_.target))));
    }
  }

  void doubt_vertex_table(bool has_doubtful_vertex) {
    const auto warn = [&](const std::string& message) {
      if (options().warn) options().warn(options().vertex_table + ": " + message);
    };
    const auto touches_first = [](const Edge& edge) {
      return edge.source == 0 || edge.target == 0;
    };
    if (has_doubtful_vertex && std::ranges::none_of(builder_.graph().edges, touches_first)) {
      warn(fmt::format("\"{}\" is read as a vertex; if it heads a column, say so with --id-column",
                       shortened(names_.names()[0])));
    }
    if (names_.size() == listed_vertices_) return;
    warn(
        fmt::format("it lacks {} of the edges' vertices, such as \"{}\"; they get no label (see "
                    "--id-column)",
                    names_.size() - listed_vertices_, shortened(names_.names()[listed_vertices_])));
  }

  void doubt_names() {
    const auto is_plain = [](const std::string& name) {
      return parse_unsigned(name) && (name[0] != '0' || name.size() == 1);
    };
    constexpr size_t kMostCompared = 100'000;
    if (names_.size() > kMostCompared || std::ranges::all_of(names_.names(), is_plain)) return;
    const auto apart = std::ranges::find_if(names_.names(), has_accent_apart);
    if (apart != names_.names().end() && std::ranges::any_of(names_.names(), has_accented_letter)) {
      table_.warn(table_.sample()[0].line,
                  fmt::format("\"{}\" has its accent as a character of its own, unlike other "
                              "names; the two spellings of a name are two vertices",
                              shortened(*apart)));
    }
    std::unordered_map<std::string, const std::string*> seen;
    for (const std::string& name : names_.names()) {
      const auto [entry, is_new] = seen.try_emplace(likeness_of(name), &name);
      if (is_new || (name.size() == 1 && !is_number(name))) continue;
      return table_.warn(table_.sample()[0].line,
                         fmt::format(R"("{}" and "{}" are read as two vertices)",
                                     shortened(*entry->second), shortened(name)));
    }
  }

  TextTable table_;
  EdgeLayout layout_;
  VertexNames names_;
  GraphBuilder builder_;
  std::vector<Edge> two_way_edges_;
  uint32_t listed_vertices_ = 0;
  bool is_read_ = false;
  bool has_doubted_word_ = false;
};

enum class Likelihood { none, possible, likely };

Likelihood likelihood_of(const TextTable& table, const EdgeLayout& layout) {
  const std::span<const Row> rows = layout.rows;
  const auto mentions_smiles = [](const std::string& cell) {
    return plain_name(cell).find("smiles") != std::string::npos;
  };
  const bool may_be_molecules = std::ranges::any_of(layout.header, mentions_smiles);
  if (layout.names_ends) return may_be_molecules ? Likelihood::possible : Likelihood::likely;
  if (rows.empty()) return Likelihood::none;
  // Prose and lists of neighbours are ragged.
  const size_t width = std::max<size_t>(rows[0].cells.size(), 3);
  const size_t fitting = std::ranges::count_if(rows, [&](const Row& row) {
    return row.cells.size() == width || (row.cells.size() == 2 && width == 3) ||
           (row.cells.size() > 1 && table.separator() != FieldSplitter::kBlanks);
  });
  const bool is_wide = width > 5 && layout.header.empty();
  if (is_wide || rows.size() - fitting > (layout.is_numbered ? 1 : 0) + rows.size() / 10) {
    return Likelihood::none;
  }
  if (may_be_molecules) return Likelihood::none;
  if (layout.is_numbered || share_a_name(rows, layout.source, layout.target) ||
      has_label_between_ends(layout)) {
    return Likelihood::likely;
  }
  std::set<std::string_view> names;
  std::set<std::vector<std::string>> distinct_rows;
  for (const Row& row : rows) {
    names.insert({row.at(layout.source), row.at(layout.target)});
    distinct_rows.insert(row.cells);
  }
  const auto is_code = [](std::string_view name) {
    return name.size() <= 2 || (name.back() >= '0' && name.back() <= '9');
  };
  const bool is_possible =
      names.size() < 2 * distinct_rows.size() || !other_table(table, layout).empty() ||
      (width == 3 &&
       (table.separator() != FieldSplitter::kBlanks || std::ranges::all_of(names, is_code)));
  return is_possible ? Likelihood::possible : Likelihood::none;
}

Likelihood likelihood_of(const FileSample& sample) {
  const auto is_binary = [](const std::string& line) {
    return std::ranges::any_of(line, [](char c) { return c >= 0 && c < '\t'; });
  };
  if (2 * static_cast<size_t>(std::ranges::count_if(sample.lines, is_binary)) >
      sample.lines.size()) {
    return Likelihood::none;
  }
  const ReadOptions& options = sample.options;
  const bool is_asked_for = !options.source_column.empty() || !options.target_column.empty() ||
                            !options.vertex_table.empty();
  try {
    Input input = Input::from_bytes({}, std::string(sample.bytes));
    TextTable table(input, options);
    return std::max(likelihood_of(table, EdgeLayout::of(table, options)),
                    is_asked_for ? Likelihood::possible : Likelihood::none);
  } catch (const Error&) {
    // The reader will say what is wrong.
    return is_asked_for ? Likelihood::likely : Likelihood::none;
  }
}

bool recognises(const FileSample& sample) { return likelihood_of(sample) == Likelihood::likely; }

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<EdgeListReader>(input, options);
}

}  // namespace

const Format kEdgeListFormat{.name = "edgelist",
                             .recognises = recognises,
                             .open = open,
                             .has_attributes = true,
                             .extensions = {".edges", ".edgelist", ".el", ".ncol"}};

bool could_be_edge_list(const FileSample& sample) {
  return likelihood_of(sample) != Likelihood::none;
}

}  // namespace graphsieve
