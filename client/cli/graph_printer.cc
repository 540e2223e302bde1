#include "client/cli/graph_printer.h"

#include <fmt/core.h>

#include <algorithm>

#include "client/cli/console.h"
#include "graph/formats/gspan.h"

namespace graphsieve {
namespace {

// The members that a tag adds to a JSON object, each after a comma.
std::string json_members(const Tag& tag) {
  std::string members;
  if (const auto label = tag.label()) members += ",\"label\":" + json_of(*label);
  if (const Attributes attributes = tag.attributes(); !attributes.empty()) {
    members += ",\"attributes\":" + json_of(attributes);
  }
  return members;
}

}  // namespace

GraphPrinter::GraphPrinter(Output output, bool directed) : output_(output), directed_(directed) {
  if (output != Output::csv) return;
  csv_.emplace(output,
               std::vector<std::string>{"graph", "vertex", "name", "source", "target", "label"});
}

void GraphPrinter::print(const Graph& graph) {
  if (output_ == Output::jsonl) return print_json(graph);
  output_ == Output::csv ? print_csv(graph) : print_text(graph);
  const auto has_attributes = [](const Tag& tag) { return !tag.attributes().empty(); };
  if (!graph.properties.empty() || std::ranges::any_of(graph.tags, has_attributes)) {
    tell(fmt::format("graph \"{}\" has attributes or properties; --output jsonl shows them",
                     graph.id));
  }
}

void GraphPrinter::print_text(const Graph& graph) {
  std::string text;
  write_gspan(graph, text);
  print_file(text);
}

void GraphPrinter::print_json(const Graph& graph) {
  std::vector<std::string> members;
  members.reserve(graph.tags.size());
  for (const Tag& tag : graph.tags) members.push_back(json_members(tag));
  std::string json =
      fmt::format(R"({{"id":{},"directed":{},"properties":{},"vertices":[)",
                  json_of(std::string_view(graph.id)), directed_, json_of(graph.properties));
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    const std::string name =
        graph.vertex_names.empty() ? std::to_string(vertex) : graph.vertex_names[vertex];
    json += fmt::format(R"({}{{"name":{}{}}})", vertex == 0 ? "" : ",",
                        json_of(std::string_view(name)), members[graph.vertex_tags[vertex]]);
  }
  json += "],\"edges\":[";
  for (const Edge& edge : graph.edges) {
    json += fmt::format(R"({}{{"source":{},"target":{}{}}})", json.back() == '[' ? "" : ",",
                        edge.source, edge.target, members[edge.tag]);
  }
  graphsieve::print(json + "]}\n");
}

void GraphPrinter::print_csv(const Graph& graph) {
  const auto end_with_label = [&](uint32_t tag) {
    csv_->text(graph.tags[tag].label().value_or("")).end();
  };
  for (uint32_t vertex = 0; vertex < graph.vertex_count(); ++vertex) {
    csv_->text(graph.id).number(vertex);
    csv_->text(graph.vertex_names.empty() ? "" : graph.vertex_names[vertex]).skip().skip();
    end_with_label(graph.vertex_tags[vertex]);
  }
  for (const Edge& edge : graph.edges) {
    csv_->text(graph.id).skip().skip().number(edge.source).number(edge.target);
    end_with_label(edge.tag);
  }
  csv_->flush();
}

}  // namespace graphsieve
