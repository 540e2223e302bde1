// Recursive descent, a function for each rule of the grammar in docs/patterns.md.

#include "graph/pattern_text.h"

#include <algorithm>
#include <map>
#include <set>

#include "graph/bytes.h"
#include "graph/pattern_scanner.h"

namespace graphsieve {
namespace {

using Test = Predicate::Test;

// All of them must hold.
using Tests = std::vector<Predicate>;

Predicate joined(Test test, Tests operands) {
  return operands.size() == 1 ? std::move(operands.front())
                              : Predicate::combine(test, std::move(operands));
}

// Equal just for equal predicates.
void write_key(const Predicate& predicate, ByteWriter& out) {
  out.varint(static_cast<uint64_t>(predicate.test));
  write_attributes({{predicate.text, predicate.value}}, out);
  out.varint(predicate.operands.size());
  for (const Predicate& operand : predicate.operands) write_key(operand, out);
}

class Parser {
 public:
  Parser(std::string_view text, EdgeStyle style, bool wants_graph)
      : in_(text), style_(style), wants_graph_(wants_graph) {}

  NamedPattern parse() {
    in_.take_keyword("match");
    do {
      path();
    } while (in_.take(","));
    const size_t end = in_.offset();
    if (in_.take_keyword("where") || in_.take_keyword("return")) {
      in_.refuse_at(end, "a pattern has no WHERE or RETURN; tests go in braces: (a {age > 30})");
    }
    if (!in_.is_done()) in_.expected("an edge such as -- or -->, or a comma");
    for (Tests& tests : vertices_) {
      pattern_.vertex_predicates.push_back(number_of(std::move(tests)));
    }
    return {std::move(pattern_), variables()};
  }

 private:
  struct WrittenEdge {
    size_t offset = 0;
    bool points_left = false;
    bool points_right = false;
    Tests tests;
  };

  // As Pattern::number_of(), but quick among thousands.
  uint32_t number_of(Tests tests) {
    Predicate predicate = joined(Test::all_of, std::move(tests));
    std::string key;
    ByteWriter out(key);
    write_key(predicate, out);
    const auto [entry, is_new] = entries_.try_emplace(std::move(key), entries_.size());
    if (is_new) pattern_.predicates.push_back(std::move(predicate));
    return entry->second;
  }

  void path() {
    for (uint32_t left = vertex(); in_.sees("-") || in_.sees("<");) {
      WrittenEdge written = edge();
      const uint32_t right = vertex();
      if (left != right) check_style(written);
      pattern_.edges.push_back({written.points_left ? right : left,
                                written.points_left ? left : right,
                                number_of(std::move(written.tests))});
      left = right;
    }
  }

  void check_style(const WrittenEdge& edge) const {
    const bool is_arrow = edge.points_left || edge.points_right;
    if (is_arrow && style_ == EdgeStyle::lines) {
      in_.refuse_at(edge.offset,
                    "this edge has an arrow, but the graphs searched are undirected; leave it out, "
                    "read the pattern as they are with --undirected, or load them with --directed");
    }
    if (!is_arrow && style_ == EdgeStyle::arrows) {
      in_.refuse_at(edge.offset,
                    "this edge has no arrow, but the graphs searched are directed; write --> or "
                    "<--, or let such edges point to the right with --directed");
    }
  }

  uint32_t vertex() {
    if (!in_.take("(")) in_.expected("a vertex such as (a)");
    const size_t start = in_.offset();
    auto number = static_cast<uint32_t>(vertices_.size());
    if (const auto name = variable()) {
      if (edge_names_.contains(*name)) refuse_taken(start, *name);
      number = numbers_.try_emplace(*name, number).first->second;
    }
    if (number == vertices_.size()) vertices_.emplace_back();
    tests_until(")", vertices_[number]);
    return number;
  }

  WrittenEdge edge() {
    WrittenEdge written{in_.offset(), in_.take("<")};
    if (!in_.take("-")) in_.expected("\"-\"");
    if (in_.take("[")) {
      edge_details(written.tests);
      if (!in_.take("-")) in_.expected("\"-\" or \"->\"");
    } else {
      in_.take("-");
    }
    written.points_right = in_.take(">");
    if (written.points_left && written.points_right) {
      in_.refuse_at(written.offset, "an edge points one way; for both, write (a)-->(b)-->(a)");
    }
    return written;
  }

  void edge_details(Tests& tests) {
    const size_t start = in_.offset();
    const auto name = variable();
    if (name && (numbers_.contains(*name) || !edge_names_.insert(*name).second)) {
      refuse_taken(start, *name);
    }
    tests_until("]", tests);
    if (name && tests.empty() && pattern_.hints.empty()) {
      pattern_.hints.push_back(fmt::format("[{0}] is any edge; for the label, write [:{0}]",
                                           shortened(as_pattern_word(*name))));
    }
  }

  std::optional<std::string> variable() {
    const size_t start = in_.offset();
    auto name = in_.take_word();
    if (name && name->empty()) in_.refuse_at(start, "a name cannot be empty");
    return name;
  }

  [[noreturn]] void refuse_taken(size_t offset, const std::string& name) const {
    in_.refuse_at(offset, fmt::format("the name \"{}\" is taken; only a vertex may come again",
                                      shortened(name)));
  }

  void tests_until(std::string_view closer, Tests& tests) {
    const bool has_labels = in_.take(":");
    if (has_labels) add_labels(tests);
    const bool has_attributes = in_.sees("{");
    if (has_attributes) add_attributes(tests);
    if (in_.take(closer)) return;
    if (closer == "]" && in_.sees("*")) {
      in_.refuse_at(in_.offset(), "there are no paths of variable length; write out each edge");
    }
    in_.expected(fmt::format("{}\"{}\"",
                             has_attributes ? ""
                             : has_labels   ? "\"|\", \"{\" or "
                                            : "\":\", \"{\" or ",
                             closer));
  }

  void add_labels(Tests& tests) {
    const size_t start = in_.offset();
    Predicate wanted = alternatives(0);
    const auto known = wanted.test == Test::label
                           ? std::ranges::find(tests, Test::label, &Predicate::test)
                           : tests.end();
    const bool conflicts = known != tests.end() && *known != wanted;
    if (conflicts || in_.sees(":")) {
      in_.refuse_at(conflicts ? start : in_.offset(),
                    "a vertex or edge has only one label; for either of two, write :A|B");
    }
    if (wants_graph_ && wanted.test != Test::label) refuse_in_graph(start);
    if (known == tests.end()) tests.push_back(std::move(wanted));
  }

  [[noreturn]] void refuse_in_graph(size_t offset) const {
    in_.refuse_at(offset,
                  "this query is a graph, so it takes plain labels, without alternatives, "
                  "negations or attributes");
  }

  Predicate alternatives(int depth) {
    Tests options{conjunction(depth)};
    while (in_.take("|")) {
      in_.take(":");
      options.push_back(conjunction(depth));
    }
    return joined(Test::any_of, std::move(options));
  }

  Predicate conjunction(int depth) {
    Tests parts;
    do {
      parts.push_back(label(depth));
    } while (in_.take("&"));
    return joined(Test::all_of, std::move(parts));
  }

  Predicate label(int depth) {
    if (depth > kDeepestPatternText) {
      in_.refuse_at(in_.offset(),
                    fmt::format("labels nest more than {} deep", kDeepestPatternText));
    }
    if (in_.take("!")) return Predicate::combine(Test::none_of, {label(depth + 1)});
    if (in_.take("(")) {
      Predicate inner = alternatives(depth + 1);
      if (!in_.take(")")) in_.expected("\"|\" or \")\"");
      return inner;
    }
    const auto word = in_.take_word();
    if (!word) in_.expected("a label");
    return Predicate::has_label(*word);
  }

  void add_attributes(Tests& tests) {
    if (wants_graph_) refuse_in_graph(in_.offset());
    in_.take("{");
    if (in_.take("}")) return;
    do {
      tests.push_back(comparison());
    } while (in_.take(","));
    if (!in_.take("}")) in_.expected("\",\" or \"}\"");
  }

  Predicate comparison() {
    // Each before those that it begins with.
    static const std::vector<std::pair<std::string_view, std::vector<Test>>> kOperators{
        {"<=", {Test::less, Test::equal}},
        {">=", {Test::greater, Test::equal}},
        {"<>", {Test::less, Test::greater}},
        {"!=", {Test::less, Test::greater}},
        {"==", {Test::equal}},
        {"=", {Test::equal}},
        {":", {Test::equal}},
        {"<", {Test::less}},
        {">", {Test::greater}}};
    const auto key = in_.take_word();
    if (!key) in_.expected("an attribute's name");
    for (const auto& [symbol, outcomes] : kOperators) {
      if (!in_.take(symbol)) continue;
      const Value value = in_.take_value();
      Tests options;
      for (const Test test : outcomes) options.push_back(Predicate::attribute(test, *key, value));
      return joined(Test::any_of, std::move(options));
    }
    in_.expected("one of = != < <= > >=");
  }

  std::vector<std::string> variables() const {
    std::vector<std::string> names(numbers_.empty() ? 0 : vertices_.size());
    for (const auto& [name, number] : numbers_) names[number] = name;
    for (size_t number = 0; number < names.size(); ++number) {
      if (!names[number].empty()) continue;
      names[number] = fmt::format("_{}", number);
      while (numbers_.contains(names[number])) names[number] += '_';
    }
    return names;
  }

  PatternScanner in_;
  const EdgeStyle style_;
  const bool wants_graph_;
  Pattern pattern_;
  std::map<std::string, uint32_t> entries_;
  std::vector<Tests> vertices_;
  std::map<std::string, uint32_t> numbers_;
  std::set<std::string> edge_names_;
};

}  // namespace

NamedPattern parse_pattern_text(std::string_view text, EdgeStyle style) {
  return Parser(text, style, /*wants_graph=*/false).parse();
}

Graph parse_graph_text(std::string_view text, EdgeStyle style) {
  NamedPattern parsed = Parser(text, style, /*wants_graph=*/true).parse();
  Graph graph;
  for (const Predicate& predicate : parsed.pattern.predicates) {
    graph.tags.push_back(predicate.test == Test::label ? Tag(predicate.text) : Tag());
  }
  graph.vertex_tags = std::move(parsed.pattern.vertex_predicates);
  graph.edges = std::move(parsed.pattern.edges);
  graph.vertex_names = std::move(parsed.variables);
  return graph;
}

std::string as_pattern_word(std::string_view word) {
  if (!word.empty() && bare_word(word) == word) return std::string(word);
  std::string quoted = "\"";
  for (const char c : word) {
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

}  // namespace graphsieve
