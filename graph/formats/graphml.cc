#include "graph/formats/graphml.h"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <utility>

#include "graph/formats/fields.h"
#include "graph/formats/limits.h"
#include "graph/formats/named_graph.h"
#include "graph/formats/properties.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/values.h"
#include "graph/formats/xml.h"

namespace graphsieve {
namespace {

using Element = XmlParser::Element;

// Every vertex gets a copy of them.
constexpr size_t kMostBytesOfDefaults = 16 << 10;

// What an open element is. The first three own data.
enum class Part {
  graph,
  node,
  edge,
  root,
  key,
  key_default,
  data,
  nested_graph,
  drawing,
  caption,
  other
};
constexpr std::array<std::string_view, 3> kOwnerNames{"graph", "node", "edge"};

struct Key {
  enum class Type { text, integer, real, boolean };
  std::string name;
  Type type = Type::text;
  bool has_been_doubted = false;
};

std::string_view without_space(std::string_view text) {
  const size_t start = text.find_first_not_of(" \t\n");
  if (start == std::string_view::npos) return {};
  return text.substr(start, text.find_last_not_of(" \t\n") + 1 - start);
}

std::optional<Value> parse_as(Key::Type type, std::string_view text) {
  if (type == Key::Type::text) return std::string(text);
  if (type == Key::Type::boolean) {
    if (!is_one_of(text, {"true", "false", "1", "0"})) return std::nullopt;
    return is_one_of(text, {"true", "1"});
  }
  return type == Key::Type::real ? parse_real(text) : parse_number(text);
}

class GraphmlReader final : public StatingReader, private XmlParser::Listener {
 public:
  GraphmlReader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::parallel), xml_(input, options, *this) {}

 private:
  // An open graph, node or edge.
  struct Owner {
    Part part;
    uint64_t line = 0;
    std::string name;
    std::string target;
    Attributes attributes;
    // The text that yEd draws on it.
    std::string caption;
    bool directed = false;
    bool is_added = false;
  };

  bool read(FileRecord& record) override {
    try {
      while (finished_.empty() && fault_.empty() && xml_.advance()) {
      }
    } catch (const FileError&) {
      throw;
    } catch (const Error& error) {
      fault_ = error.what();
    }
    // The graphs before a fault are whole, and are given first.
    if (finished_.empty() && !fault_.empty()) stop(xml_.line(), fault_);
    if (finished_.empty()) return false;
    record = std::move(finished_.front());
    finished_.pop_front();
    return true;
  }

  void begin(const Element& element) override { parts_.push_back(part_begun_by(element)); }

  Part part_begun_by(const Element& element) {
    const std::string_view name = element.name();
    if (parts_.empty()) {
      if (is_word(name, "graphml")) return Part::root;
      refuse("the XML is not GraphML: its root is <{}>", shortened(name));
    }
    const Part parent = parts_.back();
    if (parent == Part::data || parent == Part::drawing) {
      if (parent == Part::data) parts_.back() = Part::drawing;
      text_.clear();
      return is_one_of(name, {"nodelabel", "edgelabel"}) ? Part::caption : Part::drawing;
    }
    const bool is_in_graph = parent == Part::graph || parent == Part::nested_graph;
    if (is_word(name, "data") && parent <= Part::edge) return begin_data(element);
    if (is_word(name, "node") && is_in_graph) return begin_node(element);
    if (is_word(name, "edge") && is_in_graph) return begin_edge(element);
    if (is_word(name, "key") && parent == Part::root) return begin_key(element);
    if (is_word(name, "default") && parent == Part::key)
      return begin_text(element, Part::key_default);
    if (is_word(name, "graph") && parent == Part::root) return begin_graph(element);
    if (is_word(name, "graph") && (parent == Part::node || parent == Part::edge)) {
      // The group comes before its members.
      add(owners_.back());
      edge_defaults_.push_back(default_direction(element).value_or(edge_defaults_.back()));
      return Part::nested_graph;
    }
    if (is_one_of(name, {"node", "edge"}) && parent != Part::other && parent != Part::caption) {
      refuse("<{}> is not directly within a <graph>", name);
    }
    if (is_in_graph && is_one_of(name, {"hyperedge", "locator"})) {
      attempt(record_, xml_.line(), [&] { refuse("<{}> is not read", name); });
    }
    return Part::other;
  }

  Part begin_key(const Element& element) {
    const std::string id(element.attribute("id").value_or(""));
    const std::string_view type = element.attribute("attr.type").value_or("");
    if (keys_.size() == kMostFields) refuse("the file has more than {} keys", kMostFields);
    key_ = &keys_.emplace_back(Key{std::string(element.attribute("attr.name").value_or(id))});
    check_key(key_->name);
    if (is_one_of(type, {"int", "long", "integer", "short"})) key_->type = Key::Type::integer;
    if (is_one_of(type, {"float", "double"})) key_->type = Key::Type::real;
    if (is_word(type, "boolean")) key_->type = Key::Type::boolean;
    const std::string_view domain = element.attribute("for").value_or("all");
    for (size_t owner = 0; owner < kOwnerNames.size(); ++owner) {
      key_is_for_[owner] = is_one_of(domain, {"all", kOwnerNames[owner]});
      // Some writers declare a key for one owner and use it for another.
      if (key_is_for_[owner] || !keys_by_id_[owner].contains(id)) keys_by_id_[owner][id] = key_;
    }
    return Part::key;
  }

  static std::optional<bool> default_direction(const Element& element) {
    const auto stated = element.attribute("edgedefault");
    if (!stated) return std::nullopt;
    if (is_one_of(*stated, {"directed", "undirected"})) return is_word(*stated, "directed");
    refuse("edgedefault is \"{}\", not directed or undirected", shortened(*stated));
  }

  Part begin_graph(const Element& element) {
    record_ = {.line = xml_.line(), .directed = default_direction(element)};
    record_.graph.id = element.attribute("id").value_or("");
    graph_ = {};
    has_direction_.clear();
    edge_defaults_ = {record_.directed.value_or(false)};
    owners_.push_back({Part::graph});
    return Part::graph;
  }

  std::string required(const Element& element, const char* key) {
    const auto value = element.attribute(key);
    if (!value)
      attempt(record_, xml_.line(), [&] { refuse("<{}> has no {}", element.name(), key); });
    return std::string(value.value_or(""));
  }

  Part begin_node(const Element& element) {
    owners_.push_back({Part::node, xml_.line(), required(element, "id")});
    return Part::node;
  }

  Part begin_edge(const Element& element) {
    owners_.push_back(
        {Part::edge, xml_.line(), required(element, "source"), required(element, "target")});
    const auto directed = element.attribute("directed");
    owners_.back().directed =
        directed ? is_one_of(*directed, {"true", "1"}) : edge_defaults_.back();
    return Part::edge;
  }

  Part begin_data(const Element& element) {
    const std::string id(element.attribute("key").value_or(""));
    const auto& keys = keys_by_id_[static_cast<size_t>(owners_.back().part)];
    const auto found = keys.find(id);
    if (found == keys.end()) undeclared_key_.name = id;
    key_ = found == keys.end() ? &undeclared_key_ : found->second;
    return begin_text(element, Part::data);
  }

  Part begin_text(const Element& element, Part part) {
    text_.clear();
    keeps_space_ = element.attribute("xml:space") == "preserve";
    return part;
  }

  void text(std::string_view text) override {
    const Part part = parts_.back();
    if (part != Part::data && part != Part::key_default && part != Part::caption) return;
    if (text_.size() > kLongestValue) refuse("a value is longer than {} MB", kLongestValue >> 20);
    text_ += text;
  }

  // Unset for an element without text.
  std::optional<Value> value_of_text() {
    const bool is_exact = keeps_space_ && key_->type == Key::Type::text;
    const std::string_view text = is_exact ? text_ : without_space(text_);
    if (text.empty()) return std::nullopt;
    if (auto value = parse_as(key_->type, text)) return value;
    if (!std::exchange(key_->has_been_doubted, true)) {
      xml_.warn(xml_.line(),
                fmt::format(R"("{}" is not of the type of key "{}", and is kept as text)",
                            shortened(text), shortened(key_->name)));
    }
    return std::string(text);
  }

  void end() override {
    const Part part = parts_.back();
    parts_.pop_back();
    if (part == Part::data) {
      if (auto value = value_of_text())
        add_attribute(owners_.back().attributes, key_->name, std::move(*value));
    } else if (part == Part::key_default) {
      end_default();
    } else if (part == Part::caption) {
      if (owners_.back().caption.empty()) owners_.back().caption = without_space(text_);
    } else if (part == Part::nested_graph) {
      edge_defaults_.pop_back();
    } else if (part <= Part::edge) {
      part == Part::graph ? end_graph() : add(owners_.back());
      owners_.pop_back();
    }
  }

  void end_default() {
    const std::optional<Value> value = value_of_text();
    if (!value) return;
    bytes_of_defaults_ += key_->name.size() + text_.size() + sizeof(Attribute);
    if (bytes_of_defaults_ > kMostBytesOfDefaults) {
      refuse("the keys' defaults take more than {} KB", kMostBytesOfDefaults >> 10);
    }
    for (size_t owner = 0; owner < kOwnerNames.size(); ++owner) {
      if (key_is_for_[owner]) defaults_[owner].push_back({key_->name, *value});
    }
  }

  Attributes attributes_of(Owner& owner) {
    Attributes attributes = std::exchange(owner.attributes, {});
    if (!owner.caption.empty() && find_property(attributes, "label") == nullptr) {
      attributes.push_back({"label", std::move(owner.caption)});
    }
    for (const Attribute& usual : defaults_[static_cast<size_t>(owner.part)]) {
      if (std::ranges::count(attributes, usual.key, &Attribute::key) == 0)
        attributes.push_back(usual);
    }
    return attributes;
  }

  void add(Owner& owner) {
    if (std::exchange(owner.is_added, true)) {
      if (owner.attributes.empty()) return;
      return attempt(record_, owner.line,
                     [] { refuse("<data> follows a nested <graph>; put it first"); });
    }
    if (!record_.problem.empty()) return;
    if (owner.part == Part::node) {
      graph_.add_vertex(
          owner.name, tag_choosing_label(attributes_of(owner), options().vertex_label), owner.line);
    } else {
      graph_.add_edge(owner.name, owner.target,
                      tag_choosing_label(attributes_of(owner), options().edge_label), owner.line);
      has_direction_.push_back(owner.directed);
    }
  }

  void end_graph() {
    const size_t directed = std::ranges::count(has_direction_, true);
    if (directed != 0) record_.directed = true;
    if (directed == 0 && record_.directed && !has_direction_.empty()) record_.directed = false;
    if (directed != 0 && directed != has_direction_.size()) {
      attempt(record_, record_.line, [&] { settle_mixed_edges(); });
    }
    record_.graph.properties = attributes_of(owners_.back());
    number_repeated_keys(record_.graph.properties);
    graph_.finish(record_);
    finished_.push_back(std::move(record_));
  }

  void settle_mixed_edges() {
    if (!options().overrides_direction) {
      refuse("some edges have a direction and some have none; say --directed or --undirected");
    }
    std::vector<Edge>& edges = graph_.edges();
    for (size_t i = 0; i < has_direction_.size() && options().directed; ++i) {
      const Edge edge = edges[i];
      if (!has_direction_[i] && edge.source != edge.target)
        edges.push_back({edge.target, edge.source, edge.tag});
    }
  }

  XmlParser xml_;
  std::vector<Part> parts_;
  std::vector<Owner> owners_;
  std::string text_;
  bool keeps_space_ = false;

  std::deque<Key> keys_;
  Key undeclared_key_;
  // The key being declared or used.
  Key* key_ = nullptr;
  // These three are by owner.
  std::array<bool, 3> key_is_for_{};
  std::array<std::map<std::string, Key*>, 3> keys_by_id_;
  std::array<Attributes, 3> defaults_;
  size_t bytes_of_defaults_ = 0;

  FileRecord record_;
  NamedGraph graph_;
  // By edge.
  std::vector<bool> has_direction_;
  // By open graph.
  std::vector<bool> edge_defaults_;
  std::deque<FileRecord> finished_;
  std::string fault_;
};

bool recognises(const FileSample& sample) {
  const auto is_start = [](const std::string& line) {
    return line.starts_with('<') && lowercase(line).find("<graphml") != std::string::npos;
  };
  return !sample.lines.empty() &&
         (sample.lines[0].starts_with("<?xml") || std::ranges::any_of(sample.lines, is_start));
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<GraphmlReader>(input, options);
}

}  // namespace

const Format kGraphmlFormat{.name = "graphml",
                            .recognises = recognises,
                            .open = open,
                            .has_attributes = true,
                            .extensions = {".graphml"}};

}  // namespace graphsieve
