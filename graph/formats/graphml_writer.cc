#include "graph/formats/graphml_writer.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "graph/formats/properties.h"
#include "graph/formats/values.h"
#include "graph/formats/vertex_names.h"

namespace graphsieve {
namespace {

// In the order of Value's alternatives.
constexpr std::array kTypeNames{"boolean", "long", "double", "string"};

// As Java, and so the standard, spells them.
std::string xml_text_of(const Value& value) {
  const auto* real = std::get_if<double>(&value);
  if (real == nullptr || std::isfinite(*real)) return text_of(value);
  return std::isnan(*real) ? "NaN" : *real < 0 ? "-Infinity" : "Infinity";
}

}  // namespace

std::string GraphmlWriter::escaped(std::string_view text) {
  std::string safe;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char c = text[0];
    const bool is_no_character = text.starts_with("\uFFFE") || text.starts_with("\uFFFF");
    if (const size_t at = std::string_view("&<>\"").find(c); at != std::string_view::npos) {
      safe += std::array{"&amp;", "&lt;", "&gt;", "&quot;"}[at];
    } else if (c == '\t' || c == '\n' || c == '\r') {
      safe += fmt::format("&#{};", static_cast<int>(c));
    } else if (static_cast<uint8_t>(c) < ' ' || is_no_character) {
      safe += "\uFFFD";
      text.remove_prefix(is_no_character ? 2 : 0);
      losses_.insert("control characters");
    } else {
      safe += c;
    }
  }
  return safe;
}

std::string GraphmlWriter::data(std::string_view owner, const std::string& name,
                                const Value& value) {
  const std::string text = xml_text_of(value);
  if (text.empty()) {
    losses_.insert("empty text");
    return {};
  }
  const size_t key = keys_.try_emplace({owner, name, value.index()}, keys_.size()).first->second;
  const bool has_space =
      static_cast<uint8_t>(text.front()) <= ' ' || static_cast<uint8_t>(text.back()) <= ' ';
  return fmt::format(R"(<data key="d{}"{}>{}</data>)", key,
                     has_space ? R"( xml:space="preserve")" : "", escaped(text));
}

std::string GraphmlWriter::data_of(std::string_view owner, const Tag& tag) {
  std::string all;
  if (const auto label = tag.label()) all = data(owner, "label", std::string(*label));
  for (const Attribute& attribute : tag.attributes()) {
    Attributes alone{attribute};
    const bool reads_as_label = take_label(alone, {}).has_value();
    if (reads_as_label) losses_.insert(R"(an attribute called "label", which gets a _)");
    all += data(owner, attribute.key + (reads_as_label ? "_" : ""), attribute.value);
  }
  return all;
}

void GraphmlWriter::write(const Graph& graph, std::string& out) {
  const bool has_names = tell_vertices_apart(graph.vertex_names);
  if (!has_names && !graph.vertex_names.empty()) losses_.insert(kUnfitNames);
  const auto id = [&](uint32_t vertex) {
    return has_names ? escaped(graph.vertex_names[vertex]) : std::to_string(vertex);
  };
  out += fmt::format("  <graph id=\"{}\" edgedefault=\"{}directed\">\n", escaped(graph.id),
                     directed_ ? "" : "un");
  for (const Attribute& property : graph.properties) {
    out += "    " + data("graph", property.key, property.value) + '\n';
  }
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    out += fmt::format("    <node id=\"{}\">{}</node>\n", id(vertex),
                       data_of("node", graph.vertex_tag(vertex)));
  }
  for (const Edge& edge : graph.edges) {
    out += fmt::format("    <edge source=\"{}\" target=\"{}\">{}</edge>\n", id(edge.source),
                       id(edge.target), data_of("edge", graph.tags[edge.tag]));
  }
  out += "  </graph>\n";
}

std::string GraphmlWriter::head() {
  std::string head =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  for (const auto& [key, number] : keys_) {
    const auto& [owner, name, type] = key;
    head += fmt::format("  <key id=\"d{}\" for=\"{}\" attr.name=\"{}\" attr.type=\"{}\"/>\n",
                        number, owner, escaped(name), kTypeNames.at(type));
  }
  return head;
}

}  // namespace graphsieve
