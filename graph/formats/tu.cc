#include "graph/formats/tu.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <utility>

#include "graph/formats/stating_reader.h"
#include "graph/formats/values.h"
#include "graph/formats/word_lines.h"

namespace graphsieve {
namespace {

std::optional<Input> open_part(const std::string& prefix, const std::string& part,
                               const ReadOptions& options) {
  for (const char* ending : {".txt", ".TXT", ".txt.gz", ".txt.zst"}) {
    if (auto input = options.open_companion(prefix + part + ending)) return input;
  }
  return std::nullopt;
}

// One file of a data set, which has a line for each vertex, edge or graph.
class Part {
 public:
  Part(const std::string& prefix, const std::string& part, const ReadOptions& options)
      : input_(open_part(prefix, part, options)) {
    if (input_) lines_.emplace(*input_, options);
  }

  bool is_present() const { return input_.has_value(); }
  const std::string& name() const { return input_->name(); }
  uint64_t line() const { return lines_->line(); }
  const Words& words() const { return lines_->words(); }

  bool next() {
    if (std::exchange(has_begun_, true)) return lines_->next();
    if (!lines_->next()) return false;
    // Values are numbers, so a first line of words is a title.
    if (parse_number(words()[0]) || words().size() == 1) return true;
    lines_->lines().warn_of_title();
    return lines_->next();
  }

 private:
  std::optional<Input> input_;
  std::optional<WordLines> lines_;
  bool has_begun_ = false;
};

// The labels and attributes of the vertices, the edges or the graphs.
class Details {
 public:
  Details(const std::string& prefix, const std::string& noun, const ReadOptions& options)
      : noun_(noun),
        labels_(prefix, noun + "_labels", options),
        attributes_(prefix, noun + "_attributes", options) {}

  Attributes next() {
    Attributes details;
    if (advance(labels_)) {
      details.push_back({"label", guess_value(fmt::to_string(fmt::join(labels_.words(), ",")))});
    }
    if (advance(attributes_)) {
      size_t number = 0;
      for (const std::string_view word : attributes_.words()) {
        add_attribute(details, fmt::format("attribute_{}", ++number), guess_value(word));
      }
    }
    ++count_;
    return details;
  }

  void finish() {
    for (Part* part : {&labels_, &attributes_}) {
      if (!part->is_present() || !part->next()) continue;
      refuse_file(part->name(), part->line(),
                  "the file has more lines than the data set has {}s ({})", noun_, count_);
    }
  }

 private:
  bool advance(Part& part) const {
    if (!part.is_present()) return false;
    if (part.next()) return true;
    refuse_file(part.name(), 0, "the file ends after {} lines, but the data set has more {}s",
                count_, noun_);
  }

  std::string noun_;
  Part labels_;
  Part attributes_;
  uint64_t count_ = 0;
};

// Edges come in any order, so the whole data set is read before its first graph is given.
class TuReader final : public StatingReader {
 public:
  TuReader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::same), edges_(input, options) {}

 private:
  struct Member {
    // Of the data set's vertices.
    std::vector<uint32_t> vertices;
    std::vector<Edge> edges;
    Attributes properties;
  };
  struct Vertex {
    Member* graph;
    uint32_t position;
    uint32_t tag;
  };

  bool read(FileRecord& record) override {
    if (!std::exchange(is_loaded_, true)) load();
    if (graphs_.empty()) return false;
    const auto entry = graphs_.extract(graphs_.begin());
    GraphBuilder builder;
    for (const uint32_t vertex : entry.mapped().vertices) {
      builder.add_vertex(tags_.tags()[vertices_[vertex].tag],
                         std::to_string(first_number_ + vertex));
    }
    for (const Edge& edge : entry.mapped().edges) {
      builder.add_edge(edge.source, edge.target, tags_.tags()[edge.tag]);
    }
    record.graph = builder.finish();
    record.graph.id = std::to_string(entry.key());
    record.graph.properties = std::move(entry.mapped().properties);
    return true;
  }

  void load() {
    const std::optional<std::string> prefix = tu_prefix_of(name());
    if (!prefix) stop(0, "a TU data set is named by its folder or by its file NAME_A.txt");
    load_vertices(*prefix);
    load_edges(*prefix);
    Details details(*prefix, "graph", options());
    for (auto& entry : graphs_) entry.second.properties = details.next();
    details.finish();
  }

  void load_vertices(const std::string& prefix) {
    Part indicator(prefix, "graph_indicator", options());
    if (!indicator.is_present())
      refuse_file(prefix + "graph_indicator.txt", 0, "there is no such file");
    Details details(prefix, "node", options());
    while (indicator.next()) {
      const auto id = parse_unsigned(indicator.words()[0]);
      if (!id || indicator.words().size() != 1) {
        refuse_file(indicator.name(), indicator.line(),
                    "a line should hold the number of a graph alone");
      }
      Member& graph = graphs_[*id];
      vertices_.push_back(
          {&graph, static_cast<uint32_t>(graph.vertices.size()),
           tags_.intern(tag_choosing_label(details.next(), options().vertex_label))});
      graph.vertices.push_back(vertices_.size() - 1);
    }
    details.finish();
  }

  void load_edges(const std::string& prefix) {
    Details details(prefix, "edge", options());
    std::vector<Edge> edges;
    const Words& words = edges_.words();
    for (bool has_more = edges_.next_below_titles(); has_more; has_more = edges_.next()) {
      const auto vertex_at = [&](size_t i) {
        const auto number = words.size() == 2 ? parse_unsigned(words[i]) : std::nullopt;
        if (!number) stop(edges_.line(), "an edge line is `FROM, TO`");
        if (*number <= vertices_.size()) return static_cast<uint32_t>(*number);
        stop(edges_.line(),
             fmt::format("there is no vertex {}: the data set has {}", *number, vertices_.size()));
      };
      edges.push_back({vertex_at(0), vertex_at(1),
                       tags_.intern(tag_choosing_label(details.next(), options().edge_label))});
    }
    details.finish();
    first_number_ = first_number_in(edges, vertices_.size(), 1);
    for (const Edge& edge : edges) {
      if (std::min(edge.source, edge.target) < first_number_ || vertices_.empty()) {
        refuse_file(name(), 0, "edges name both vertex 0 and vertex {0}, of {0}", vertices_.size());
      }
      const Vertex& source = vertices_[edge.source - first_number_];
      const Vertex& target = vertices_[edge.target - first_number_];
      if (source.graph != target.graph) {
        refuse_file(name(), 0, "edge {}-{} joins two graphs", edge.source, edge.target);
      }
      source.graph->edges.push_back({source.position, target.position, edge.tag});
    }
  }

  WordLines edges_;
  std::map<uint64_t, Member> graphs_;
  std::deque<Vertex> vertices_;
  TagInterner tags_;
  uint32_t first_number_ = 1;
  bool is_loaded_ = false;
};

bool recognises(const FileSample& sample) { return is_tu_data_set(sample.name, sample.options); }

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<TuReader>(input, options);
}

}  // namespace

const Format kTuFormat{.name = "tu",
                       .direction = FormatDirection::undirected,
                       .recognises = recognises,
                       .open = open,
                       .has_attributes = true};

std::optional<std::string> tu_prefix_of(const std::string& path) {
  const std::string lower = lowercase(path);
  for (const std::string_view ending : {"_a.txt", "_a.txt.gz", "_a.txt.zst"}) {
    if (lower.ends_with(ending)) return path.substr(0, path.size() - ending.size() + 1);
  }
  return std::nullopt;
}

bool is_tu_companion(const std::string& path, const std::string& prefix) {
  if (!path.starts_with(prefix)) return false;
  const std::string rest = lowercase(path.substr(prefix.size()));
  return std::ranges::any_of(std::array{"graph_", "node_", "edge_", "label_readme"},
                             [&](const char* start) { return rest.starts_with(start); });
}

bool is_tu_data_set(const std::string& path, const ReadOptions& options) {
  const std::optional<std::string> prefix = tu_prefix_of(path);
  // With only some of its other files, it should hear which is missing.
  return prefix && std::ranges::any_of(std::array{"graph_indicator", "graph_labels", "node_labels"},
                                       [&](const char* part) {
                                         return open_part(*prefix, part, options).has_value();
                                       });
}

}  // namespace graphsieve
