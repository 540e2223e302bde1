#include "graph/formats/gml.h"

#include <utf8.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "graph/formats/fields.h"
#include "graph/formats/limits.h"
#include "graph/formats/named_graph.h"
#include "graph/formats/properties.h"
#include "graph/formats/stating_reader.h"
#include "graph/formats/text_stream.h"
#include "graph/formats/values.h"

namespace graphsieve {
namespace {

// The code point of an entity's name, like `amp` or `#233`, or 0.
uint32_t character_called(std::string_view name) {
  if (name.starts_with('#')) {
    const bool is_hex = name.starts_with("#x") || name.starts_with("#X");
    const char* end = name.data() + name.size();
    uint32_t code = 0;
    const auto parsed =
        std::from_chars(name.data() + (is_hex ? 2 : 1), end, code, is_hex ? 16 : 10);
    return parsed.ptr == end && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? code : 0;
  }
  constexpr std::array<std::pair<std::string_view, char>, 5> kMarkup{
      {{"amp", '&'}, {"quot", '"'}, {"apos", '\''}, {"lt", '<'}, {"gt", '>'}}};
  for (const auto& [known, character] : kMarkup) {
    if (name == known) return character;
  }
  // From U+00C0 to U+00FF.
  constexpr std::array<std::string_view, 64> kLetters{
      "Agrave", "Aacute", "Acirc",  "Atilde", "Auml",   "Aring",  "AElig", "Ccedil",
      "Egrave", "Eacute", "Ecirc",  "Euml",   "Igrave", "Iacute", "Icirc", "Iuml",
      "ETH",    "Ntilde", "Ograve", "Oacute", "Ocirc",  "Otilde", "Ouml",  "times",
      "Oslash", "Ugrave", "Uacute", "Ucirc",  "Uuml",   "Yacute", "THORN", "szlig",
      "agrave", "aacute", "acirc",  "atilde", "auml",   "aring",  "aelig", "ccedil",
      "egrave", "eacute", "ecirc",  "euml",   "igrave", "iacute", "icirc", "iuml",
      "eth",    "ntilde", "ograve", "oacute", "ocirc",  "otilde", "ouml",  "divide",
      "oslash", "ugrave", "uacute", "ucirc",  "uuml",   "yacute", "thorn", "yuml"};
  const auto* letter = std::ranges::find(kLetters, name);
  return letter == kLetters.end() ? 0 : 0xc0 + (letter - kLetters.begin());
}

std::string without_entities(std::string_view text) {
  constexpr size_t kLongestEntity = 12;
  std::string plain;
  while (!text.empty()) {
    const size_t end =
        text[0] == '&' ? text.substr(0, kLongestEntity).find(';') : std::string_view::npos;
    const uint32_t code =
        end == std::string_view::npos ? 0 : character_called(text.substr(1, end - 1));
    if (code == 0) {
      plain += text[0];
    } else {
      utf8::append(code, std::back_inserter(plain));
    }
    text.remove_prefix(code == 0 ? 1 : end + 1);
  }
  return plain;
}

// 12.0 names the same vertex as 12.
std::string name_from(const Value& value) {
  const auto* real = std::get_if<double>(&value);
  return real != nullptr && *real == std::trunc(*real) ? fmt::format("{:.0f}", *real)
                                                       : text_of(value);
}

class GmlReader final : public StatingReader {
 public:
  GmlReader(Input& input, const ReadOptions& options)
      : StatingReader(input, options, Repeats::parallel), text_(input, options) {}

 private:
  enum class Token { word, string, open, close, end };

  bool read(FileRecord& record) override {
    return placing_faults(
        name(), [&] { return text_.line(); }, [&] { return find_graph(record); });
  }

  bool find_graph(FileRecord& record) {
    // Whatever else stands outside a graph says who wrote the file.
    bool follows_graph = false;
    for (Token token = next_token(); token != Token::end; token = next_token()) {
      if (token == Token::open && follows_graph) {
        read_graph(record);
        return true;
      }
      if (token == Token::close) refuse("a ] closes nothing");
      if (token == Token::open) skip_list();
      follows_graph = token == Token::word && is_word(token_, "graph");
      if (token == Token::word && is_one_of(token_, {"node", "edge"}) &&
          text_.skip_space() == '[') {
        refuse("this {} is in no graph; is there a ] too many above it?", token_);
      }
    }
    return false;
  }

  Token next_token() {
    while (text_.skip_space() == '#') text_.skip_line();
    token_.clear();
    const int first = text_.take();
    if (first == TextStream::kEnd) return Token::end;
    if (first == '[' || first == ']') return first == '[' ? Token::open : Token::close;
    const bool is_string = first == '"';
    const uint64_t line = text_.line();
    if (!is_string) token_ += static_cast<char>(first);
    for (int next = text_.peek(); next != '"'; next = text_.peek()) {
      if (!is_string && (next < ' ' || text_.is_at_space() || next == '[' || next == ']')) break;
      if (next == TextStream::kEnd) refuse("the quote of line {} is not closed", line);
      if (token_.size() == kLongestValue)
        refuse("a value is longer than {} MB", kLongestValue >> 20);
      token_ += static_cast<char>(text_.take());
    }
    if (is_string) text_.take();
    return is_string ? Token::string : Token::word;
  }

  // Reads a key, or the ] that ends the list and gives false.
  bool next_key(std::string& key) {
    const Token token = next_token();
    if (token == Token::close) return false;
    if (token == Token::end) refuse("the file ends before the ] of a list");
    if (token != Token::word || parse_unsigned(token_)) {
      refuse("a key is missing before {}; put text with blanks in quotes",
             token == Token::open ? "[" : '"' + shortened(token_) + '"');
    }
    key = token_;
    return true;
  }

  void skip_list() {
    for (size_t depth = 1; depth != 0;) {
      const Token token = next_token();
      if (token == Token::end) refuse("the file ends before the ] of a list");
      if (token == Token::open) check_depth(++depth);
      if (token == Token::close) --depth;
    }
  }

  static void check_depth(size_t depth) {
    if (depth > kDeepestNesting) refuse("lists are nested more than {} deep", kDeepestNesting);
  }

  // The members of a list get keys like `position.x`.
  void read_value(const std::string& key, Attributes& attributes, size_t depth) {
    const Token token = next_token();
    if (token == Token::close || token == Token::end) refuse("\"{}\" has no value", shortened(key));
    if (token == Token::string) return add_attribute(attributes, key, without_entities(token_));
    if (token == Token::word)
      return add_attribute(attributes, key, parse_number(token_).value_or(token_));
    if (depth == 0 && is_one_of(key, {"graphics", "labelgraphics"})) return skip_list();
    check_depth(depth);
    check_key(key);
    for (std::string member; next_key(member);)
      read_value(fmt::format("{}.{}", key, member), attributes, depth + 1);
  }

  void read_element(bool is_vertex, NamedGraph& graph, FileRecord& record) {
    const uint64_t line = text_.line();
    if (next_token() != Token::open) refuse("a [ is missing after {}", is_vertex ? "node" : "edge");
    Attributes attributes;
    for (std::string key; next_key(key);) {
      if (is_one_of(key, {"node", "edge"}) && text_.skip_space() == '[') {
        refuse("the ] of the list of line {} is missing", line);
      }
      read_value(key, attributes, 0);
    }
    const auto take_name = [&](const char* key) {
      const std::optional<Value> value = take_attribute(attributes, key);
      if (!value) refuse("the {} has no {}", is_vertex ? "node" : "edge", key);
      return name_from(*value);
    };
    attempt(record, line, [&] {
      if (is_vertex) {
        const std::string id = take_name("id");
        graph.add_vertex(id, tag_choosing_label(std::move(attributes), options().vertex_label),
                         line);
        return;
      }
      const std::string source = take_name("source");
      const std::string target = take_name("target");
      // These only tell parallel edges apart.
      take_attribute(attributes, "id");
      if (is_multigraph_) take_attribute(attributes, "key");
      graph.add_edge(source, target,
                     tag_choosing_label(std::move(attributes), options().edge_label), line);
    });
  }

  void read_graph(FileRecord& record) {
    record.line = text_.line();
    NamedGraph graph;
    Attributes& properties = record.graph.properties;
    is_multigraph_ = false;
    for (std::string key; next_key(key);) {
      if (is_one_of(key, {"node", "edge"})) {
        read_element(is_word(key, "node"), graph, record);
      } else if (is_one_of(key, {"directed", "multigraph"})) {
        next_token();
        if (!is_one_of(token_, {"0", "1", "false", "true"})) refuse("{} is 0 or 1", key);
        const bool is_set = is_one_of(token_, {"1", "true"});
        if (is_word(key, "directed")) record.directed = is_set;
        if (is_word(key, "multigraph")) is_multigraph_ = is_set;
      } else {
        read_value(key, properties, 0);
      }
    }
    for (const char* key : {"name", "id", "label"}) {
      if (record.graph.id.empty())
        record.graph.id = text_of(take_attribute(properties, key).value_or(std::string()));
    }
    number_repeated_keys(properties);
    graph.finish(record);
  }

  TextStream text_;
  std::string token_;
  bool is_multigraph_ = false;
};

bool recognises(const FileSample& sample) {
  std::string text;
  for (const std::string& line : sample.lines) text += lowercase(line);
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  const size_t graph = text.find("graph[");
  // Graphviz's language has such lists too, within braces.
  return graph != std::string::npos && text.find('{') > graph &&
         (graph == 0 || text.find("node[", graph) != std::string::npos);
}

std::unique_ptr<Reader> open(Input& input, const ReadOptions& options) {
  return std::make_unique<GmlReader>(input, options);
}

}  // namespace

const Format kGmlFormat{.name = "gml",
                        .recognises = recognises,
                        .open = open,
                        .has_attributes = true,
                        .extensions = {".gml"}};

}  // namespace graphsieve
