#include "graph/formats/json.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "graph/formats/fields.h"
#include "graph/formats/json_events.h"
#include "graph/formats/limits.h"
#include "graph/formats/named_graph.h"
#include "graph/formats/properties.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/values.h"

namespace graphsieve {
namespace {

// 12.0 names the same vertex as 12.
std::optional<std::string> whole_number_in(const Value& value) {
  if (std::holds_alternative<int64_t>(value)) return text_of(value);
  const auto* real = std::get_if<double>(&value);
  if (real == nullptr || *real != std::trunc(*real)) return std::nullopt;
  return fmt::format("{:.0f}", *real);
}

// Removes a member that names something. NetworkX writes a tuple as an array, which gives "1,2".
// d3 puts the whole vertex in place of an edge's end.
std::optional<Value> take_name(Attributes& members, const std::string& key) {
  if (auto name = take_attribute(members, key)) return name;
  std::optional<Value> name = take_attribute(members, key + ".id");
  std::string parts;
  size_t count = 0;
  std::erase_if(members, [&](const Attribute& member) {
    if (!member.key.starts_with(key + '.')) return false;
    parts.append(count++ == 0 ? "" : ",").append(text_of(member.value));
    return true;
  });
  return name || count == 0 ? name : parts;
}

std::string text_of_name(const Value& name) {
  return whole_number_in(name).value_or(text_of(name));
}

void strip_prefix(Attributes& members, std::initializer_list<std::string_view> prefixes) {
  for (Attribute& member : members) {
    const auto* prefix = std::ranges::find_if(
        prefixes, [&](std::string_view known) { return member.key.starts_with(known); });
    if (prefix != prefixes.end()) member.key.erase(0, prefix->size());
  }
}

Tag tag_of(Attributes members, const std::string& choice) {
  // An attribute called label, as export writes one, is not the label.
  std::optional<std::string> label;
  if (choice.empty()) label = take_label(members, choice);
  strip_prefix(members, {"attributes."});
  if (!choice.empty()) label = take_label(members, choice);
  return tag_with(label, std::move(members));
}

// Makes a record of one JSON object. Nested members get keys like `position.x` and `size.0`.
class NodeLinkGraph final : public JsonListener {
 public:
  NodeLinkGraph(const TextStream& text, const ReadOptions& options, FileRecord& record)
      : text_(text), options_(options), record_(record) {}

  void finish() {
    attempt(record_, record_.line,
            [&] { has_vertex_list_ || has_edge_list_ ? finish_graph() : finish_molecule(); });
  }

 private:
  enum class List { none, vertices, edges };
  struct Level {
    bool is_array;
    size_t path_length;
    uint64_t items = 0;
  };

  Attributes& members() { return list_ == List::none ? record_.graph.properties : element_; }

  // Sets the path for the next item of an array. An object's keys set their own.
  void count_item() {
    if (levels_.empty()) return;
    Level& level = levels_.back();
    if (level.is_array && !is_list_level()) extend_path(std::to_string(level.items));
    ++level.items;
  }

  bool is_list_level() const { return list_ != List::none && levels_.size() == 2; }

  void extend_path(const std::string& name) {
    path_.resize(levels_.back().path_length);
    path_.append(levels_.size() == (list_ == List::none ? 1 : 3) ? "" : ".").append(name);
    check_key(path_);
  }

  void key(std::string& key) override { extend_path(key); }

  void begin(bool is_array) override {
    count_item();
    if (levels_.size() == 1 && is_array &&
        is_one_of(path_, {"nodes", "vertices", "links", "edges"})) {
      list_ = is_one_of(path_, {"nodes", "vertices"}) ? List::vertices : List::edges;
      (list_ == List::vertices ? has_vertex_list_ : has_edge_list_) = true;
    }
    if (is_list_level()) {
      path_.clear();
      element_line_ = text_.line();
    }
    levels_.push_back({is_array, path_.size()});
  }

  void value(std::optional<Value> value) override {
    count_item();
    if (!value) return;
    if (!is_list_level()) return add_attribute(members(), path_, std::move(*value));
    element_line_ = text_.line();
    element_ = {{"id", std::move(*value)}};
    end_element(false);
  }

  void end() override {
    const Level level = levels_.back();
    levels_.pop_back();
    if (is_list_level()) return end_element(level.is_array);
    if (levels_.size() == 1 && list_ != List::none) {
      list_ = List::none;
    } else if (level.items == 1 && !levels_.empty() && !members().empty()) {
      unwrap_real(members().back(), level.path_length);
    }
  }

  static void unwrap_real(Attribute& member, size_t path_length) {
    const auto* text = std::get_if<std::string>(&member.value);
    if (text == nullptr || member.key.size() != path_length + 5 || !member.key.ends_with(".real") ||
        !is_one_of(*text, {"nan", "infinity", "-infinity"})) {
      return;
    }
    // These hold attributes, one of which may be called so.
    const std::string owner = member.key.substr(0, path_length);
    if (owner != "attributes" && owner != "properties") member = {owner, *parse_number(*text)};
  }

  void end_element(bool is_array) {
    attempt(record_, element_line_,
            [&] { list_ == List::vertices ? add_vertex(is_array) : add_edge(is_array); });
    element_.clear();
  }

  void add_vertex(bool is_array) {
    std::optional<Value> name = take_name(element_, is_array ? "0" : "id");
    has_ids_ |= name.has_value();
    has_numbers_as_ids_ |= name && whole_number_in(*name);
    if (!name && is_word(options_.vertex_label, "name")) {
      if (const Attribute* shown = find_property(element_, "name")) name = shown->value;
    }
    if (!name) name = take_name(element_, "name");
    if (!name) name = take_name(element_, "key");
    if (is_array) strip_prefix(element_, {"1."});
    graph_.add_vertex(name ? text_of_name(*name) : std::to_string(graph_.vertex_count()),
                      tag_of(std::move(element_), options_.vertex_label), element_line_);
  }

  void add_edge(bool is_array) {
    const auto take_end = [&](const char* key, const char* other_key) {
      std::optional<Value> end = take_name(element_, key);
      if (!end) end = take_name(element_, other_key);
      if (!end) refuse("an edge has no \"{}\"", key);
      has_text_as_end_ |= !whole_number_in(*end);
      return text_of_name(*end);
    };
    const std::string source = take_end("source", is_array ? "0" : "from");
    const std::string target = take_end("target", is_array ? "1" : "to");
    // These only tell parallel edges apart.
    take_attribute(element_, "id");
    take_attribute(element_, "key");
    if (is_array) strip_prefix(element_, {"2."});
    graph_.add_edge(source, target, tag_of(std::move(element_), options_.edge_label),
                    element_line_);
  }

  void finish_properties(std::initializer_list<std::string_view> id_keys) {
    Attributes& properties = record_.graph.properties;
    for (const std::string_view key : id_keys) {
      if (!record_.graph.id.empty()) break;
      if (const auto id = take_attribute(properties, key)) record_.graph.id = text_of_name(*id);
    }
    strip_prefix(properties, {"properties.", "graph."});
    number_repeated_keys(properties);
  }

  void finish_graph() {
    Attributes& properties = record_.graph.properties;
    if (const auto directed = take_attribute(properties, "directed")) {
      const std::string word = text_of(*directed);
      if (!is_one_of(word, {"true", "false", "1", "0"}))
        refuse("\"directed\" is not true or false");
      record_.directed = is_one_of(word, {"true", "1"});
    }
    take_attribute(properties, "multigraph");
    finish_properties({"id", "name", "graph.name"});
    if (!has_vertex_list_) refuse(R"(the object has edges, but no array "nodes" or "vertices")");
    // d3 and early NetworkX count vertices from 0, whatever else they call them.
    const bool are_positions =
        !has_text_as_end_ && (!has_ids_ || (!has_numbers_as_ids_ && !graph_.knows_every_end()));
    if (!has_edge_list_) doubt_lack_of_edges();
    graph_.finish(record_, are_positions ? NamedGraph::Ends::positions : NamedGraph::Ends::names);
  }

  // Edges under a key that is not known would pass for properties.
  void doubt_lack_of_edges() const {
    for (const Attribute& property : record_.graph.properties) {
      if (property.key.find(".0") == std::string::npos) continue;
      refuse(R"(the object has no array "links" or "edges", but one called "{}")",
             shortened(property.key.substr(0, property.key.find(".0"))));
    }
  }

  void finish_molecule() {
    Attributes& properties = record_.graph.properties;
    const std::string& column = options_.smiles_column;
    const auto smiles = take_attribute(properties, column.empty() ? "smiles" : column);
    const auto molfile = take_attribute(properties, "molfile");
    options_.id_column.empty() ? finish_properties({"id", "name"})
                               : finish_properties({options_.id_column});
    if (!smiles && !molfile)
      refuse(R"(the object has no array "nodes" or "vertices", and no "smiles")");
    record_.graph.source = {molfile ? SourceText::Format::molfile : SourceText::Format::smiles,
                            text_of(molfile ? *molfile : *smiles),
                            {}};
  }

  const TextStream& text_;
  const ReadOptions& options_;
  FileRecord& record_;
  NamedGraph graph_;
  std::vector<Level> levels_;
  std::string path_;
  List list_ = List::none;
  Attributes element_;
  uint64_t element_line_ = 0;
  bool has_vertex_list_ = false;
  bool has_edge_list_ = false;
  bool has_ids_ = false;
  bool has_numbers_as_ids_ = false;
  bool has_text_as_end_ = false;
};

// Reads objects one after another, whether lines, commas or the brackets of an array part them.
class JsonReader final : public StatingReader {
 public:
  JsonReader(Input& input, const ReadOptions& options, bool has_lines)
      : StatingReader(input, options, Repeats::parallel),
        text_(input, options),
        has_lines_(has_lines) {}

 private:
  bool read(FileRecord& record) override {
    if (!find_object()) return false;
    record.line = text_.line();
    NodeLinkGraph graph(text_, options(), record);
    try {
      if (text_.peek() != '{') refuse("a graph should begin here, with {{");
      parse_json(text_, has_lines_, graph);
    } catch (const FileError&) {
      throw;
    } catch (const Error& error) {
      if (!has_lines_) stop(text_.line(), error.what());
      record.problem = error.what();
      text_.skip_line();
      return true;
    }
    has_lines_ = !is_in_array_ && text_.line() == record.line;
    graph.finish();
    return true;
  }

  // Goes to what should be the next object. False at the end.
  bool find_object() {
    for (;;) {
      const int next = text_.skip_space();
      if (next == TextStream::kEnd) {
        if (is_in_array_) stop(text_.line(), "the file ends before the ] of its array");
        return false;
      }
      if (next == '#' || next == '/') {
        text_.skip_line();
      } else if (titles_left_ != 0 && next >= 'A' && next <= 'z' && next != '[') {
        --titles_left_;
        text_.warn(text_.line(), "ignored a title above the JSON");
        text_.skip_line();
      } else if (next == ',' || next == (is_in_array_ ? ']' : '[')) {
        if (next == '[' && titles_left_ == 0) return true;
        if (next != ',') is_in_array_ = !is_in_array_;
        has_lines_ = has_lines_ && !is_in_array_;
        text_.take();
      } else {
        titles_left_ = 0;
        return true;
      }
    }
  }

  TextStream text_;
  // Each object is on one line, so reading can go on after a bad one.
  bool has_lines_;
  bool is_in_array_ = false;
  size_t titles_left_ = kMostTitleLines;
};

// The line that the JSON begins on, if there is one.
const std::string* first_json_line(const FileSample& sample) {
  for (size_t i = 0; i < std::min(sample.lines.size(), kMostTitleLines + 1); ++i) {
    std::string start = sample.lines[i].substr(0, 200);
    if (i + 1 < sample.lines.size()) start += sample.lines[i + 1].substr(0, 200);
    if (i + 2 < sample.lines.size()) start += sample.lines[i + 2].substr(0, 200);
    std::erase_if(start, [](char c) { return c == ' ' || c == '\t'; });
    if (start.starts_with("{\"") || start.starts_with("[{\"")) return &sample.lines[i];
  }
  return nullptr;
}

bool has_json_lines(const FileSample& sample) {
  const std::string* first = first_json_line(sample);
  if (is_one_of(sample.extension, {".jsonl", ".ndjson"})) {
    // jq spreads each object over lines unless it is told otherwise.
    return first == nullptr || *first != "{";
  }
  return first != nullptr && first != &sample.lines.back() && first[0].starts_with('{') &&
         first[0].ends_with('}') && first[1].starts_with('{');
}

bool has_json(const FileSample& sample) {
  return sample.extension == ".json" || first_json_line(sample) != nullptr;
}

template <bool kHasLines>
std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<JsonReader>(input, options, kHasLines);
}

std::string json_object(const Attributes& attributes) {
  std::string json = "{";
  for (const Attribute& attribute : attributes) {
    json.append(json.size() == 1 ? "" : ",").append(json_text(attribute.key));
    json.append(1, ':').append(json_value(attribute.value));
  }
  return json + '}';
}

// The members that a tag adds to an object, each after a comma.
std::string json_members(const Tag& tag) {
  std::string members;
  if (const auto label = tag.label()) members += ",\"label\":" + json_text(*label);
  if (const Attributes attributes = tag.attributes(); !attributes.empty()) {
    members += ",\"attributes\":" + json_object(attributes);
  }
  return members;
}

void write_structure(const Graph& graph, bool directed, std::string& out) {
  std::vector<std::string> members;
  members.reserve(graph.tags.size());
  for (const Tag& tag : graph.tags) members.push_back(json_members(tag));
  out += fmt::format(R"("directed":{},"vertices":[)", directed);
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    const std::string name =
        graph.vertex_names.empty() ? std::to_string(vertex) : graph.vertex_names[vertex];
    out += fmt::format(R"({}{{"name":{}{}}})", vertex == 0 ? "" : ",", json_text(name),
                       members[graph.vertex_tags[vertex]]);
  }
  out += "],\"edges\":[";
  for (const Edge& edge : graph.edges) {
    out += fmt::format(R"({}{{"source":{},"target":{}{}}})", out.back() == '[' ? "" : ",",
                       edge.source, edge.target, members[edge.tag]);
  }
  out += ']';
}

}  // namespace

const Format kJsonFormat{
    .name = "json", .recognises = has_json, .open = open<false>, .has_attributes = true};
const Format kJsonLinesFormat{
    .name = "jsonl", .recognises = has_json_lines, .open = open<true>, .has_attributes = true};

void write_json_line(const Graph& graph, bool directed, std::string& out) {
  out += fmt::format(R"({{"id":{},"properties":{},)", json_text(graph.id),
                     json_object(graph.properties));
  const SourceText& source = graph.source;
  if (source.format == SourceText::Format::none) {
    write_structure(graph, directed, out);
  } else {
    out += "\"smiles\":" + json_text(source.as_smiles());
    if (source.format == SourceText::Format::molfile)
      out += ",\"molfile\":" + json_text(source.text);
  }
  out += "}\n";
}

}  // namespace graphsieve
